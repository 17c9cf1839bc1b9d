from apriori.models.choices import Characteristic, LimitKind
from apriori.models.data_sheet import DataSheetValue
from apriori.models.limit import Impact, Limit, LimitWithdrawal
from apriori.models.sample import Specimen, TypeSample

__all__ = [
    "Characteristic",
    "DataSheetValue",
    "Impact",
    "Limit",
    "LimitKind",
    "LimitWithdrawal",
    "Specimen",
    "TypeSample",
]
