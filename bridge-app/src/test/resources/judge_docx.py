"""Reads a Word file with python-docx, and prints its structure as JSON."""
import json
import sys

import docx
from docx.oxml.ns import qn

document = docx.Document(sys.argv[1])
footer = document.sections[0].footer._element
json.dump(
    {
        "paragraphs": [p.style.name + ": " + p.text for p in document.paragraphs],
        "requests": [
            run.text for p in document.paragraphs for run in p.runs if run.style.name == "Sponsor Input"
        ],
        "rows": [" | ".join(c.text for c in row.cells) for t in document.tables for row in t.rows],
        "headersRepeat": [bool(t.rows[0]._tr.xpath("w:trPr/w:tblHeader")) for t in document.tables],
        "footerFields": [field.get(qn("w:instr")) for field in footer.iter(qn("w:fldSimple"))],
    },
    sys.stdout,
)
