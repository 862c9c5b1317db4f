"""Turning sixteen vectors of sixteen lanes about their diagonal."""

from typing import Any

from llvmlite import ir
from numba.core import types
from numba.extending import intrinsic

from ..vectors import INDEX, LANES


def _exchanged(builder: Any, vectors: list[Any], bit: int) -> list[Any]:
    """Swap one bit of each value's lane with the same bit of its vector's number."""

    def mixed(number: int) -> Any:
        places = [lane & ~bit | number & bit | LANES * bool(lane & bit) for lane in range(LANES)]
        pair = vectors[number & ~bit], vectors[number | bit]
        return builder.shuffle_vector(*pair, ir.VectorType(INDEX, LANES)(places))

    return [mixed(number) for number in range(LANES)]


@intrinsic
def transpose(
    _context: Any, source: Any, start: Any, step: Any, out: Any, out_start: Any, out_step: Any
) -> Any:
    """out[out_start + i * out_step + j] = source[start + j * step + i], for i and j below LANES.

    With a shorter `out_step`, each vector overwrites the end of the one before.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def addresses(array: Any, first: Any, stride: Any) -> list[Any]:
            data = context.make_array(source)(context, builder, array).data
            places = (builder.add(first, builder.mul(stride, stride.type(n))) for n in range(LANES))
            kind = ir.VectorType(data.type.pointee, LANES).as_pointer()
            return [builder.bitcast(builder.gep(data, [place]), kind) for place in places]

        vectors = [builder.load(address, align=1) for address in addresses(*arguments[:3])]
        for bit in (8, 4, 2, 1):
            vectors = _exchanged(builder, vectors, bit)
        for vector, address in zip(vectors, addresses(*arguments[3:]), strict=True):
            builder.store(vector, address, align=1)

    return types.void(*(source, types.int64, types.int64) * 2), generate
