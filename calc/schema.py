"""The format of a method file. docs/method-files.md describes it for authors."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from calc.text import Text

MAX_STEPS = 500
MAX_QUESTIONS = 10

Kind = Literal["formula", "exact", "choice", "reading", "check"]
Severity = Literal["error", "warning"]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]
Slug = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,59}$")]
Words = Annotated[Text, BeforeValidator(lambda v: {"en": v} if isinstance(v, str) else v)]
Source = Annotated[str, BeforeValidator(lambda v: repr(v) if type(v) in (int, float) else v)]


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class TableSpec(Spec):
    source: Words
    provisional: bool = False
    headings: list[str] = []
    columns: list[Name] = Field(min_length=1)
    rows: list[list[float | str]] = Field(min_length=1)


class CodeSpec(Spec):
    rule: Literal["digits", "list", "wrap"]
    tables: list[Name] = Field(min_length=1)


class Section(Spec):
    id: Name
    title: Words
    weight: float = Field(default=1, ge=0)
    topics: list[Slug] = []


class QuantitySpec(Spec):
    id: Name
    symbol: Words = Text()
    label: Words
    unit: str = ""


class InputSpec(QuantitySpec):
    example: float | str
    expr: Source | None = None
    option: bool = False
    names: dict[str, Words] = {}
    when: str | None = None


class ConstantSpec(QuantitySpec):
    value: float


class MistakeSpec(Spec):
    id: Slug
    expr: Source
    message: Words


class StepSpec(QuantitySpec):
    kind: Kind = "formula"
    section: str = ""
    weight: float = Field(default=1, ge=0)
    expr: Source
    also: list[Source] = Field(default=[], max_length=10)
    tolerance: float | None = Field(default=None, ge=0, le=100)
    allowance: Source | None = None
    any_sign: bool = False
    rule: Words = Text()
    between: tuple[Source, Source] | None = None
    among: str | None = None
    where: str | None = None
    until: Name | None = None
    spare: int | None = Field(default=None, ge=0)
    when: str | None = None
    mistakes: list[MistakeSpec] = Field(default=[], max_length=10)


class RequirementSpec(Spec):
    must: str
    message: Words
    severity: Severity = "error"


class QuestionSpec(Spec):
    text: Words
    right: Words
    wrong: list[Words] = Field(min_length=1, max_length=7)


class Topic(Spec):
    questions: list[QuestionSpec] = Field(default=[], max_length=200)
    defence: list[Words] = Field(default=[], max_length=200)


class Setup(Spec):
    """What one assignment makes of the method."""

    pins: dict[Name, float | str] = {}
    without: list[Name] = []
    questions: int = Field(default=0, ge=0, le=MAX_QUESTIONS)


class MethodSpec(Spec):
    format: Literal[1]
    name: Slug
    title: Words
    statement: Words = Text()
    source: Words = Text()
    points: float = Field(default=100, gt=0, le=10_000)
    printed_tables: list[Name] = []
    code: CodeSpec
    tables: dict[Name, TableSpec]
    inputs: list[InputSpec] = Field(min_length=1)
    constants: list[ConstantSpec] = []
    sections: list[Section] = []
    steps: list[StepSpec] = Field(min_length=1, max_length=MAX_STEPS)
    requirements: list[RequirementSpec] = Field(default=[], max_length=100)
    topics: dict[Slug, Topic] = {}
    setup: Setup = Setup()
