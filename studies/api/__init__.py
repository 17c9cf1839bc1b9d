from typing import Any

RESOURCES: dict[str, Any] = {}
