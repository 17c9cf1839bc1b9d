"""What the laboratory states: review, numbering and the PDF."""
