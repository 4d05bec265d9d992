"""The format of a method file. docs/method-files.md describes it for authors."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from calc.text import Text

MAX_STEPS = 500

Kind = Literal["formula", "exact", "choice", "reading", "check"]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]
Slug = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,59}$")]
Words = Annotated[Text, BeforeValidator(lambda v: {"en": v} if isinstance(v, str) else v)]
Source = Annotated[str, BeforeValidator(lambda v: repr(v) if type(v) in (int, float) else v)]


class Spec(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class TableSpec(Spec):
    source: Words
    provisional: bool = False
    columns: list[Name] = Field(min_length=1)
    rows: list[list[float | str]] = Field(min_length=1)


class CodeSpec(Spec):
    rule: Literal["digits", "list", "wrap"]
    tables: list[Name] = Field(min_length=1)


class Section(Spec):
    id: Name
    title: Words
    weight: float = Field(default=1, ge=0)


class QuantitySpec(Spec):
    id: Name
    symbol: Words = Text()
    label: Words
    unit: str = ""


class InputSpec(QuantitySpec):
    example: float | str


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
    mistakes: list[MistakeSpec] = Field(default=[], max_length=10)


class MethodSpec(Spec):
    format: Literal[1]
    name: Slug
    title: Words
    statement: Words = Text()
    source: Words = Text()
    code: CodeSpec
    tables: dict[Name, TableSpec]
    inputs: list[InputSpec] = Field(min_length=1)
    constants: list[ConstantSpec] = []
    sections: list[Section] = []
    steps: list[StepSpec] = Field(min_length=1, max_length=MAX_STEPS)
