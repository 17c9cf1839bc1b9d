"""These unions list the documents and results of every procedure, for the API's description."""

from typing import Any

from calibrations.setup import any_schema
from forcemath.in_use.document import InUseDocument
from forcemath.in_use.result import InUseResult
from forcemath.machines.budget import MachineBudgetResult
from forcemath.machines.budget_document import MachineBudgetDocument
from forcemath.machines.cmc_document import CmcDocument
from forcemath.machines.cmc_result import CmcResult
from forcemath.machines.comparison import ComparisonDocument, ComparisonResult
from forcemath.machines.deadweight import DeadweightDocument, DeadweightResult
from forcemath.type_sample.document import TypeSampleDocument
from forcemath.type_sample.result import TypeSampleResult

RunDocument: Any = any_schema("document_schema")
RunResult: Any = any_schema("result_schema")
MachineDocument = MachineBudgetDocument | CmcDocument | ComparisonDocument
MachineResult = MachineBudgetResult | CmcResult | ComparisonResult
Document = RunDocument | MachineDocument | DeadweightDocument | TypeSampleDocument | InUseDocument
Result = RunResult | MachineResult | DeadweightResult | TypeSampleResult | InUseResult
