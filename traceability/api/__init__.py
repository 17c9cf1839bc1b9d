from traceability.api import standards, studies

RESOURCES = {
    "certificates": standards.Certificates,
    "standards": standards.Standards,
    "machine-studies": studies.MachineStudies,
}
