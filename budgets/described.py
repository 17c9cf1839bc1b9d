"""The documents and results of every procedure, for the API's description."""

from forcemath.dkd33.document import Dkd33Document
from forcemath.dkd33.result import Dkd33Result
from forcemath.in_use.document import InUseDocument
from forcemath.in_use.result import InUseResult
from forcemath.iso376.document import Iso376Document
from forcemath.iso376.result import Iso376Result
from forcemath.iso7500.document import Iso7500Document
from forcemath.iso7500.result import Iso7500Result
from forcemath.machines.budget import MachineBudgetResult
from forcemath.machines.budget_document import MachineBudgetDocument
from forcemath.machines.cmc_document import CmcDocument
from forcemath.machines.cmc_result import CmcResult
from forcemath.machines.comparison import ComparisonDocument, ComparisonResult
from forcemath.machines.deadweight import DeadweightDocument, DeadweightResult
from forcemath.sinusoidal.document import SinusoidalDocument
from forcemath.sinusoidal.result import SinusoidalResult
from forcemath.type_sample.document import TypeSampleDocument
from forcemath.type_sample.result import TypeSampleResult

RunDocument = Dkd33Document | Iso376Document | Iso7500Document | SinusoidalDocument
RunResult = Dkd33Result | Iso376Result | Iso7500Result | SinusoidalResult
MachineDocument = MachineBudgetDocument | CmcDocument | ComparisonDocument
MachineResult = MachineBudgetResult | CmcResult | ComparisonResult
Document = RunDocument | MachineDocument | DeadweightDocument | TypeSampleDocument | InUseDocument
Result = RunResult | MachineResult | DeadweightResult | TypeSampleResult | InUseResult
