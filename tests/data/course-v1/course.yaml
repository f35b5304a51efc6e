title: Sample course
secret: sample
notation: top-row
