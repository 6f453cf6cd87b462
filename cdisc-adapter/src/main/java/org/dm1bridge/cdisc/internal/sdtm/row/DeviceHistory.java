package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DeviceUseStatement;
import org.hl7.fhir.r4.model.Procedure;
import org.hl7.fhir.r4.model.Procedure.ProcedureFocalDeviceComponent;
import org.hl7.fhir.r4.model.Procedure.ProcedureStatus;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** What a subject's procedures and statements of use say of one of their devices. */
final class DeviceHistory {
  private static final String IMPLANTED = "DXIMPLNT";
  private static final String REMOVED = "DXEXPLNT";

  /** A procedure on the device, with the flag that its action sets, or "". */
  private record Step(Procedure procedure, String flag) {}

  private final SubjectRows rows;
  private final List<DeviceUseStatement> statements = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();

  DeviceHistory(Device device, SubjectRows rows, CodeList actions) {
    this.rows = rows;
    String key = Fhir.key(device);
    for (DeviceUseStatement use : rows.record().all(DeviceUseStatement.class)) {
      if (key.equals(use.getDevice().getReference())) {
        statements.add(use);
      }
    }
    for (Procedure procedure : rows.record().all(Procedure.class)) {
      for (ProcedureFocalDeviceComponent focal : procedure.getFocalDevice()) {
        if (key.equals(focal.getManipulated().getReference())) {
          steps.add(new Step(procedure, flagOf(focal, actions)));
        }
      }
    }
  }

  private static String flagOf(ProcedureFocalDeviceComponent focal, CodeList actions) {
    for (Coding coding : CodeableConcepts.given(focal.getAction())) {
      CodeList.Choice action = actions.withCode(coding.getSystem(), coding.getCode());
      if (action != null) {
        return action.value();
      }
    }
    return "";
  }

  /** Whether statements of use speak for the device, so that it needs no row of use itself. */
  boolean hasStatements() {
    return !statements.isEmpty();
  }

  /** Why nothing shows that the subject had the device, or null. Ask once the rest has its rows. */
  @Nullable String whyAbsent() {
    if (hasStatements()) {
      return statements.stream().anyMatch(use -> rows.of(use) != null)
          ? null
          : "the device is not in use";
    }
    // A removal that was called off still shows that the device is there.
    boolean shown =
        steps.isEmpty()
            || steps.stream()
                .anyMatch(step -> step.flag.equals(REMOVED) || tookPlace(step.procedure));
    return shown ? null : "the procedure was not done";
  }

  private static boolean tookPlace(Procedure procedure) {
    return procedure.getStatus() != ProcedureStatus.NOTDONE
        && procedure.getStatus() != ProcedureStatus.PREPARATION
        && procedure.getStatus() != ProcedureStatus.ONHOLD;
  }

  /** Gives the rows of use the days of implantation and removal, where they have no dates. */
  void date(Device device) {
    List<? extends Resource> users = hasStatements() ? statements : List.of(device);
    for (Resource user : users) {
      SdtmRow use = rows.of(user);
      if (use != null && !use.isImported()) {
        date(use);
      }
    }
  }

  private void date(SdtmRow use) {
    List<String> implanted = datesOf(IMPLANTED);
    List<String> removed = datesOf(REMOVED);
    if (!implanted.isEmpty()) {
      use.fill(IMPLANTED, "Y");
      implanted.stream()
          .filter(day -> !day.isEmpty() && !isAfter(day, use.get("--ENDTC")))
          .findFirst()
          .ifPresent(day -> use.fill("--STDTC", day));
    }
    if (removed.isEmpty()) {
      return;
    }
    use.fill(REMOVED, "Y");
    String last = removed.get(removed.size() - 1);
    // A device may be taken out and put back, even in one procedure.
    boolean back = !last.isEmpty() && implanted.stream().anyMatch(day -> day.compareTo(last) >= 0);
    if (!back && !isAfter(use.get("--STDTC"), last)) {
      use.fill("--ENDTC", last);
      use.set("_STATE", "ENDED");
    }
  }

  private static boolean isAfter(String date, String other) {
    return !other.isEmpty() && date.compareTo(other) > 0 && !date.startsWith(other);
  }

  /** The dates of the completed procedures with an action, in order. One without a date has "". */
  private List<String> datesOf(String flag) {
    return steps.stream()
        .filter(
            step ->
                step.flag.equals(flag) && step.procedure.getStatus() == ProcedureStatus.COMPLETED)
        .map(step -> rows.of(step.procedure))
        .map(row -> row == null ? "" : row.get("--STDTC"))
        .sorted()
        .toList();
  }
}
