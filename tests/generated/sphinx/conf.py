project = "Tide tables"
html_theme = "furo"
