about: Ax <= b with x free. Three of the four rows contradict each other.
kind: farkas
form: free
