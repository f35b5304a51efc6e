<% include "typst/style.typ" %>
<% set aligns = {"l": "left", "c": "center", "r": "right"} %>
<% macro cell(c) -%>
<% if c.mark == "pivot" %>pivot[<<c.content|rich>>]
<%- elif c.mark == "fault" %>wrong[<<c.content|rich>>]
<%- elif c.mark == "faulty-pivot" %>pivot(wrong[<<c.content|rich>>])
<%- elif c.mark == "quiet" %>quiet[<<c.content|rich>>]
<%- else %>[<<c.content|rich>>]<% endif %>
<%- endmacro %>
<% macro table(t) %>
<% set inner = t.width - t.margin %>
#<<("fitted" if t.may_be_wide else "centred")|safe>>(long: <<("true" if t.rows|length > 24 else "false")|safe>>, table(columns: <<t.width>>, stroke: none,
  align: (<% for a in t.aligns %><<aligns[a]|safe>> + horizon, <% endfor %>),
  inset: (x, y) => (y: <<5.0 if t.tight else 6.0>>pt, right: <<1.5 if t.tight else 7.0>>pt,
    left: if x >= <<inner>> { 14pt } else { <<1.5 if t.tight else 7.0>>pt }),
  <% for j in t.bars %>table.vline(x: <<j>>, stroke: 0.5pt), <% endfor %>
  <% for i in t.rules %>table.hline(y: <<i>>, end: <<inner>>, stroke: 0.5pt), <% endfor %>

<% for row in t.rows %>
  <% for c in row %><<cell(c)>>, <% endfor %>

<% endfor %>
<% if t.footer %>
  table.cell(colspan: <<inner>>, align: right, context {
    let line = [<<t.footer|rich>>]
    box(width: 0pt, align(right, box(width: measure(line).width, line)))
  }),
<% endif %>
))
<% endmacro %>
<% macro figure(f) %>
#block(breakable: false, width: 100%)[
#<<("fitted" if f.width > 16 else "centred")|safe>>(box(width: <<f.width>>cm, height: <<f.height>>cm, align(top + left, {
<% for s in f.shapes %>
<% if s is a "Stroke" %>
  place(curve(fill: <<(s.fill or "none")|safe>>, stroke: <% if s.colour %>(paint: <<s.colour|safe>>, thickness: <<s.width>>pt, join: "round"<% if s.dashed %>, dash: "dashed"<% endif %>)<% else %>none<% endif %>,
    <% for x, y in s.points %>curve.<<("move" if loop.first else "line")|safe>>((<<x>>cm, <<f.height - y>>cm)), <% endfor %><% if s.fill %>curve.close(mode: "straight")<% endif %>))
<% elif s is a "Dot" %>
  place(dx: <<s.at[0] - s.radius>>cm, dy: <<f.height - s.at[1] - s.radius>>cm, circle(radius: <<s.radius>>cm, fill: <<s.fill|safe>>, stroke: 0.6pt + <<s.colour|safe>>))
<% else %>
  caption-at(<<s.at[0]>>cm, <<f.height - s.at[1]>>cm, <<s.colour|safe>>)[<<s.content|rich>>]
<% endif %>
<% endfor %>
})))
#align(center, quiet[<<f.caption|rich>>])
]
<% endmacro %>

<% if document.course or document.student %>
#grid(columns: (1fr, auto), column-gutter: 2em, [<<document.course>>], [<<document.student>>])
<% endif %>
#block(width: 100%, stroke: (bottom: 0.7pt + ink), inset: (bottom: 0.8em), above: 1.2em,
  text(17pt, weight: "bold")[<<document.title>>])

<% for b in document.blocks %>
<% if b is a "Heading" %>
#<<("section" if b.level == 1 else "subsection")|safe>>([<<b.content|rich>>], [<<b.aside|rich>>])
<% elif b is a "Paragraph" %>
#block(sticky: <<("true" if loop.nextitem is a("Table", "Figure") else "false")|safe>>, <<("quiet" if b.quiet else "")|safe>>[<<b.content|rich>>])
<% elif b is a "Remark" %>
#remark(<<("fault" if b.tone == "fault" else "faint")|safe>>)[<<b.content|rich>>]
<% elif b is a "Verbatim" %>
#pad(left: 1em, typed[<% for line in b.text.split("\n") %><<line>>#linebreak();<% endfor %>])
<% elif b is a "Table" %>
<% if loop.nextitem is a "Remark" and b.rows|length <= 24 %>
#block(sticky: true, width: 100%, above: 1em, below: 1.15em)[<<table(b)>>]
<% else %>
<<table(b)>>
<% endif %>
<% elif b is a "Figure" %>
<<figure(b)>>
<% endif %>

<% endfor %>
