package org.dm1bridge.core.spi.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;

class ElementPoolTest {
  private final HubRecord record = HubRecord.withCheckedPooling(HubRecord::new);
  private final Observation first = weight(record, "1");
  private final Observation second = weight(record, "2");

  private static Observation weight(HubRecord record, String id) {
    Observation weight = new Observation().setCode(new CodeableConcept().setText("Weight"));
    weight.setId(id);
    record.add(weight);
    record.settle(weight);
    return weight;
  }

  @Test
  void equalElementsBecomeOneObject() {
    assertThat(first.getCode()).isSameAs(second.getCode());
  }

  @Test
  void aSmallRecordSharesNothingUnlessAsked() {
    HubRecord usual = new HubRecord();

    assertThat(weight(usual, "1").getCode()).isNotSameAs(weight(usual, "2").getCode());
  }

  @Test
  void anEditChangesOneResourceOnly() {
    record.edit(first, weight -> weight.getCode().setText("Height"));

    record.checkPooling();
    assertThat(first.getCode().getText()).isEqualTo("Height");
    assertThat(second.getCode().getText()).isEqualTo("Weight");
  }

  @Test
  void aChangeToASharedElementIsCaughtAtTheEndAndAtTheNextEdit() {
    first.getCode().setText("Height");

    assertThatIllegalStateException().isThrownBy(record::checkPooling);
    assertThatIllegalStateException().isThrownBy(() -> record.edit(second, weight -> {}));
  }
}
