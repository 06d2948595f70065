// Lays out the blocks of portante/report/document/blocks.py. Strings from the data are shown, never evaluated.
#let data = json("document.json")
#let (ink, quiet, rule, accent) = (rgb("#1d2733"), rgb("#5f6b78"), rgb("#c9cfd6"), rgb("#1f4e8c"))
#let inks = (pass: accent, fail: rgb("#c4162a"), incomplete: rgb("#7a4b00"))
#let tints = (pass: rgb("#e2edf9"), fail: rgb("#fbe3e5"), incomplete: rgb("#ffedc2"), unchecked: rgb("#ececec"))

#set document(title: data.title + ": " + data.subject, author: data.program)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: data.language, fill: ink, ligatures: false)
#set par(justify: true)
#set page(paper: "a4", margin: (x: 20mm, top: 24mm, bottom: 22mm))
#show heading: set text(fill: accent)
#show heading: set par(justify: false)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.9em)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show outline.entry.where(level: 1): set text(weight: "bold")
// A name with no spaces may break anywhere rather than run into the next column.
#show regex("[^ ]{25,}"): word => word.text.clusters().map(box).join()

#let spans(pieces) = for (index, piece) in pieces.enumerate() {
  if calc.odd(index) { sub(piece, typographic: false, size: 0.75em) } else { piece }
}

#let paragraph(item) = {
  let body = spans(item.spans)
  if item.style == "bullet" { block(spacing: 0.7em, list(body)) }
  else if item.style == "lead" { block(sticky: true, above: 1.4em, below: 0.7em, strong(body)) }
  else if item.style in ("working", "outcome") {
    block(sticky: item.style == "working", inset: (left: 6mm), spacing: 0.7em, par(justify: false, text(size: 10pt, body)))
  }
  else if item.style == "note" { par(justify: false, text(size: 9pt, fill: quiet, body)) }
  else { par(body) }
}

#let listing(item) = {
  block(sticky: true, above: 1.3em, below: 0.6em, text(size: 9pt, weight: "bold", item.caption))
  set text(size: 8.5pt, hyphenate: false)
  set par(justify: false, leading: 0.45em)
  block(breakable: item.rows.len() > 8, below: 1.4em, table(
    columns: item.widths.map(share => share * 1fr),
    align: item.numeric.map(numeric => if numeric { right } else { left }),
    inset: (x: 4.5pt, y: 3.5pt),
    stroke: (_, y) => (bottom: 0.4pt + rule),
    fill: (_, y) => if y == 0 { rgb("#eef1f5") } else { tints.at(item.tones.at(y - 1), default: none) },
    table.header(..item.columns.map(name => strong(spans(name)))),
    ..item.rows.flatten(),
  ))
}

#let figures(item) = block(breakable: false, above: 1.2em, below: 1.4em, {
  set par(justify: false)
  let empty = ([],) * (item.across - item.figures.len())
  grid(
    columns: (1fr,) * item.across, column-gutter: 4mm, row-gutter: 2mm,
    align: center + top,
    ..item.figures.map(one => image(one.file, width: 100%)), ..empty,
    ..item.figures.map(one => text(size: 9pt, one.caption)), ..empty,
  )
})

#let lay(item) = {
  if item.kind == "Heading" {
    if item.new_page { pagebreak(weak: true) }
    heading(level: item.level, item.number + "\u{2002}" + item.text)
  } else if item.kind == "Paragraph" { paragraph(item) }
  else if item.kind == "Grid" { listing(item) }
  else if item.kind == "FigureRow" { figures(item) }
  else if item.kind == "Banner" {
    block(width: 100%, inset: 10pt, breakable: false, fill: tints.at(item.tone), stroke: (left: 3pt + inks.at(item.tone)), {
      text(size: 13pt, weight: "bold", fill: inks.at(item.tone), item.title)
      linebreak()
      item.text
    })
  } else {
    assert(item.kind == "Blank")
    block(width: 100%, height: 8mm + item.lines * 6mm, above: 1.3em, inset: 6pt, breakable: false, stroke: 0.5pt + rule,
      text(size: 9pt, fill: quiet, item.label))
  }
}

#{
  set par(justify: false)
  v(8mm)
  text(size: 26pt, weight: "bold", fill: accent, data.title)
  v(-4mm)
  text(size: 17pt, data.subject)
  v(2mm)
  data.cover.map(lay).join()
}

#set page(
  header: text(size: 8.5pt, fill: quiet, grid(columns: (1fr, auto), gutter: 5mm, data.subject, data.title)),
  footer: context text(size: 8.5pt, fill: quiet, [#data.program #h(1fr) #counter(page).display("1 / 1", both: true)]),
)
#outline(title: data.contents, depth: 2, indent: 5mm)
#pagebreak()
#data.body.map(lay).join()
