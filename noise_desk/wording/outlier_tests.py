"""Apart from the other names, which would load scipy with these."""

from noise_desk.core.lab.ring_test import OutlierTest
from noise_desk.wording.language import phrase

OUTLIER_TESTS = {
    OutlierTest.COCHRAN: phrase("Cochran, largest scatter"),
    OutlierTest.GRUBBS_HIGH: phrase("Grubbs, highest mean"),
    OutlierTest.GRUBBS_LOW: phrase("Grubbs, lowest mean"),
    OutlierTest.PAIR_HIGH: phrase("Grubbs, two highest"),
    OutlierTest.PAIR_LOW: phrase("Grubbs, two lowest"),
}
TESTS_WITHIN_CELL = OUTLIER_TESTS | {
    OutlierTest.GRUBBS_HIGH: phrase("Grubbs, highest value"),
    OutlierTest.GRUBBS_LOW: phrase("Grubbs, lowest value"),
}
