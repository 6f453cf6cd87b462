package org.dm1bridge.cdisc.internal.sdtm.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.junit.jupiter.api.Test;

class DeferredNamesTest {
  @Test
  void twoTestsThatWantOneCodeAreToldApartInAnyOrder() {
    String first = SponsorTestCodes.PROVISIONAL + "NAPS A";
    String second = SponsorTestCodes.PROVISIONAL + "NAPS B";
    List<DeferredNames.Use> uses =
        new ArrayList<>(
            List.of(
                new DeferredNames.Use("QS", first, "Naps"),
                new DeferredNames.Use("QS", second, "Naps"),
                new DeferredNames.Use("QS", second, "Naps again")));
    Map<String, String> texts = resolve(uses);
    assertThat(texts)
        .containsEntry(first, "NAPS")
        .containsEntry(DeferredNames.nameCell(first), "Naps (NAPS)");
    assertThat(texts.get(second)).matches("X\\w{7}");
    Collections.reverse(uses);
    assertThat(resolve(uses)).isEqualTo(texts);
  }

  @Test
  void aVisitKeepsItsLabelOnlyIfItIsItsAlone() {
    assertThat(
            resolve(
                    Stream.of("1 BASELINE", "2 ANNUAL", "3 ANNUAL", "4 EARLY", "4 LATE")
                        .map(
                            visit ->
                                new DeferredNames.Use(
                                    DeferredNames.VISITS,
                                    visit.substring(0, 1),
                                    visit.substring(2)))
                        .toList())
                .values())
        .containsExactlyInAnyOrder("BASELINE", "ANNUAL 2", "ANNUAL 3", "VISIT 4");
  }

  private static Map<String, String> resolve(List<DeferredNames.Use> uses) {
    DeferredNames names = new DeferredNames();
    uses.forEach(names::add);
    return names.resolve("QS");
  }
}
