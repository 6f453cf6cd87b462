package org.dm1bridge.core.internal.privacy.search;

import com.google.common.base.Suppliers;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.FamilyMemberHistory;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/** Learns the texts that identify a subject or a relative, before their elements are taken out. */
public final class IdentifyingTexts {
  /** For records that are only checked, and so meet no de-identification. */
  private static final Supplier<IdentifierSearch> BUILT_IN =
      Suppliers.memoize(() -> new IdentifierSearch(new MappingFiles(null)));

  private IdentifyingTexts() {}

  /** Whether a report must not quote this text of a subject's. */
  public static boolean mustHide(SubjectRecord record, String text) {
    Predicate<String> search = record.secrets().search();
    if (search == null) {
      learn(record.patient(), record);
      search = BUILT_IN.get().searchFor(record.secrets());
      record.secrets().searchWith(search);
    }
    return search.test(text);
  }

  /** Learns from a Patient, a RelatedPerson or a FamilyMemberHistory. */
  public static void learn(Resource person, SubjectRecord record) {
    KnownIdentifiers known = record.secrets();
    if (person instanceof FamilyMemberHistory relative) {
      known.addName(relative.getName());
    }
    Set<String> own = new HashSet<>();
    own.add(record.pseudonym());
    own.add(Fhir.text(record.patient(), Fhir.RECORD_ID));
    Elements.walk(person, element -> learn(element, own, known));
  }

  /** The subject's own pseudonym and record id may stand anywhere, so they are not learnt. */
  private static void learn(Base element, Set<String> own, KnownIdentifiers known) {
    if (element instanceof HumanName name) {
      Stream.concat(
              Stream.of(name.getText(), name.getFamily()),
              name.getGiven().stream().map(StringType::getValue))
          .filter(text -> !own.contains(text))
          .forEach(known::addName);
    } else if (element instanceof Address address) {
      Stream.concat(
              Stream.of(address.getText(), address.getCity(), address.getPostalCode()),
              address.getLine().stream().map(StringType::getValue))
          .forEach(known::add);
    } else if (element instanceof ContactPoint contact) {
      known.add(contact.getValue());
    } else if (element instanceof Identifier identifier
        && !Fhir.PSEUDONYM.equals(identifier.getSystem())
        && !own.contains(identifier.getValue())) {
      known.add(identifier.getValue());
    } else if (element instanceof Extension extension
        && String.valueOf(extension.getUrl()).endsWith("mothersMaidenName")
        && extension.hasValue()) {
      known.addName(extension.getValue().primitiveValue());
    }
  }
}
