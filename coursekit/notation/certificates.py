"""Certificates as JSON data, with numbers as strings."""

from coursekit.lp.certificates import Certificate


def certificate_data(certificate: Certificate) -> dict[str, object]:
    vectors = {name: list(map(str, values)) for name, values in certificate._asdict().items()}
    return {"type": type(certificate).__name__.lower(), **vectors}
