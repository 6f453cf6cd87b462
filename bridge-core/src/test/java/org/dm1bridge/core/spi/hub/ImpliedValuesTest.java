package org.dm1bridge.core.spi.hub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.dm1bridge.core.Fate;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Condition;
import org.junit.jupiter.api.Test;

class ImpliedValuesTest {
  @Test
  void anUntickedBoxGoesToTheDatasetButIsTheSourceOfNoCell() {
    Ledger ledger = new Ledger();
    Condition condition = new Condition();
    CodeableConcept term = condition.getCode().setText("Scoliosis");
    SourceValue ticked = ledger.read("data.csv", 2, "history", "comorb___2");
    SourceValue unticked = ledger.read("data.csv", 2, "history", "comorb___3");
    ledger.place(ticked, Fate.MAPPED, condition, term, "code");
    ledger.placeImplied(unticked, condition, term, "code");

    ledger.deliver(condition, term, "code", "MH", "1", "MHTERM");
    ledger.closeUndelivered();

    assertThat(ledger.sourceOf(condition, term)).isSameAs(ticked);
    assertThat(ledger.anySourceOf(condition)).isSameAs(ticked);
    assertThat(unticked.fate()).isEqualTo(Fate.MAPPED);
    assertThat(ledger.values())
        .flatExtracting(SourceValue::deliveries)
        .extracting(
            SourceValue.Delivery::dataset,
            SourceValue.Delivery::seq,
            SourceValue.Delivery::variable)
        .containsExactly(tuple("MH", "1", "MHTERM"), tuple("MH", "", ""));
  }
}
