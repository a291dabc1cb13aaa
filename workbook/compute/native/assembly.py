"""One function in LLVM's language, under construction. Every value in it is a double, and TRUE is 1.

No instruction has a fast-math flag, so LLVM may neither reorder arithmetic nor fuse a product with a sum.
"""

import ctypes
import struct
from dataclasses import dataclass

FIELDS = 5
"""What describes an array: its address, its steps by row and by lane, and its lengths' address and step.

A shared array has its one length in place of that address, and a constant has itself in place of the array's.
"""

_HEAD = """declare double @llvm.fabs.f64(double)
declare double @llvm.floor.f64(double)
declare double @llvm.trunc.f64(double)
declare double @llvm.sqrt.f64(double)
declare double @llvm.copysign.f64(double, double)
declare void @llvm.prefetch.p0(ptr, i32, i32, i32)
define void @loop(ptr noalias readonly dereferenceable({size}) align 8 %arrays) nounwind {{
%lane = alloca i64
%numbers = alloca [64 x double]
%pointers = alloca [4 x ptr]
%sizes = alloca [5 x i64]
store i64 0, ptr %lane"""


@dataclass(frozen=True)
class Cells:
    """The current lane's part of an array that the loop is given. To a routine, it is a list."""

    number: int
    packed: bool = False
    """True if a lane's cells are known to lie side by side."""
    shared: bool = False
    """True if all lanes are known to have the same cells."""
    constant: bool = False
    """True for one shared number."""
    length: str | None = None
    """Set where only the first so many count."""


def literal(value: float) -> str:
    return f"0x{struct.pack('>d', value).hex()}"


class Assembly:
    """Methods add instructions. They take and give the names of values."""

    def __init__(self) -> None:
        self.slots: list[str] = []
        self.lines: list[str] = []
        self.bits: dict[str, str] = {}
        """The comparison behind each number that is its TRUE or FALSE."""
        self.names = 0

    def text(self, arrays: int) -> str:
        return "\n".join([_HEAD.format(size=8 * FIELDS * arrays), *self.slots, *self.lines, "ret void", "}"])

    def name(self) -> str:
        self.names += 1
        return f"%v{self.names}"

    def let(self, instruction: str) -> str:
        self.lines.append(f"{(name := self.name())} = {instruction}")
        return name

    def slot(self, kind: str = "double") -> str:
        self.slots.append(f"{(name := self.name())} = alloca {kind}")
        return name

    def load(self, address: str, kind: str = "double") -> str:
        return self.let(f"load {kind}, ptr {address}")

    def store(self, address: str, value: str, kind: str = "double") -> None:
        self.lines.append(f"store {kind} {value}, ptr {address}")

    def jump(self, label: str, then: str | None = None) -> None:
        """End a block, and begin the one called `then`."""
        self.lines += [f"br label {label}", f"{(then or self.name())[1:]}:"]

    def unless(self, test: str, label: str) -> None:
        holds, onward = self.holds(test), self.name()
        self.lines += [f"br i1 {holds}, label {onward}, label {label}, !unpredictable !{{}}", f"{onward[1:]}:"]

    def flag(self, comparison: str) -> str:
        bit = self.let(comparison)
        self.bits[number := self.let(f"uitofp i1 {bit} to double")] = bit
        return number

    def holds(self, test: str) -> str:
        return self.bits.get(test) or self.let(f"fcmp une double {test}, 0.0")

    def whole(self, value: str, kind: str = "i64") -> str:
        return self.let(f"fptosi double {value} to {kind}")

    def intrinsic(self, name: str, *values: str) -> str:
        return self.let(f"call double @llvm.{name}.f64({', '.join(f'double {each}' for each in values)})")

    def offset(self, address: str, count: str | int) -> str:
        return self.let(f"getelementptr i64, ptr {address}, i64 {count}")

    def field(self, cells: Cells, place: int, kind: str = "i64") -> str:
        return self.load(self.offset("%arrays", FIELDS * cells.number + place), kind)

    def in_lane(self, cells: Cells, address: int, step: int) -> str:
        start = self.field(cells, address, "ptr")
        if cells.shared:
            return start
        return self.offset(start, self.let(f"mul i64 {self.load('%lane', 'i64')}, {self.field(cells, step)}"))

    def address(self, cells: Cells, place: str) -> str:
        if cells.constant:
            return self.offset("%arrays", FIELDS * cells.number)
        whole = self.whole(place)
        skipped = whole if cells.packed else self.let(f"mul i64 {whole}, {self.field(cells, 1)}")
        return self.offset(self.in_lane(cells, 0, 2), skipped)

    def length(self, cells: Cells) -> str:
        if cells.length:
            return cells.length
        return self.field(cells, 3, "double") if cells.shared else self.load(self.in_lane(cells, 3, 4))

    def choose_lane(self, lane: str) -> None:
        self.store("%lane", self.whole(lane), "i64")

    def foresee(self, cells: Cells, place: str) -> None:
        if not cells.packed:
            self.lines.append(f"call void @llvm.prefetch.p0(ptr {self.address(cells, place)}, i32 0, i32 3, i32 1)")

    def shift(self, cells: Cells, start: str, count: str) -> None:
        source, size = self.address(cells, start), self.let(f"mul i64 {self.whole(count)}, 8")
        memmove = ctypes.cast(ctypes.memmove, ctypes.c_void_p).value
        self.let(f"call ptr inttoptr (i64 {memmove} to ptr)(ptr {self.offset(source, 1)}, ptr {source}, i64 {size})")

    def ufunc(self, loop: int, data: int, *values: str) -> str:
        """Call one of numpy's inner loops on arrays of one number. They lie apart, or it would take another path."""
        self.store("%sizes", "1", "i64")
        for place, value in enumerate([*values, literal(0)]):
            self.store(number := self.offset("%numbers", 16 * place), value)
            self.store(self.offset("%pointers", place), number, "ptr")
            self.store(self.offset("%sizes", place + 1), "8", "i64")
        arguments = f"ptr %pointers, ptr %sizes, ptr {self.offset('%sizes', 1)}, ptr inttoptr (i64 {data} to ptr)"
        self.lines.append(f"call void inttoptr (i64 {loop} to ptr)({arguments})")
        return self.load(number)
