"""The frame of an HTML file that runs no script and fetches nothing."""

from html import escape


def standalone_page(title: str, style: str, body: str) -> bytes:
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{style}</style></head>
<body>{body}
</body></html>
""".encode(errors="replace")
