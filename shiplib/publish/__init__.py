"""From notebooks to the website, the PDF and a student's folder."""
