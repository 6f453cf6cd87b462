package org.dm1bridge.app.service.setup.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.MapTrial;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;

/** One request to the map's page: what it asks for, and the model of its answer. */
final class MapRequest {
  final Project project;
  final MapSession session;
  final MapState state;
  final Map<String, String> fields;
  final MapView view;
  final RowGaps gaps;

  private final SdtmTargets names;
  private final Map<String, Object> model = new HashMap<>();
  private boolean showsValues;

  MapRequest(
      Project project,
      ProjectFiles files,
      MapSession session,
      Map<String, String> fields,
      SdtmTargets names)
      throws IOException {
    this.project = project;
    this.session = session;
    this.fields = fields;
    this.names = names;
    state = session.state(files.text(FieldMapFile.NAME));
    gaps = new RowGaps(state, names);
    view = MapView.of(project, fields, state);
    model.put("project", project);
    model.put("version", project.current().number());
  }

  String text(String name) {
    return fields.getOrDefault(name, "");
  }

  /** A version's number among the request's fields. */
  int version(String name) {
    int number = NumberUtils.toInt(text(name));
    if (number < 1) {
      throw new BridgeException("bad-request", "The form has no version. Reload the page.");
    }
    return number;
  }

  /** The field that is named so in the request, which must be one that the map has a say in. */
  MapEntry editable(String name) {
    MapEntry entry = state.entry(text(name));
    if (entry.placed()) {
      throw new BridgeException(
          "bad-request", "A mapping table places this field, so the map cannot change it.");
    }
    return entry;
  }

  MapListing listing(String opened, String focus) {
    return new MapListing(state, view, opened, focus, names, gaps);
  }

  MapRequest with(String name, Object value) {
    model.put(name, value);
    return this;
  }

  /** Adds the list of fields. */
  MapRequest withList(String opened, String focus) throws IOException {
    MapListing listing = listing(opened, focus);
    MapTrial.Samples samples =
        session.samples(
            state,
            listing.entries().stream()
                .map(entry -> entry.field().form())
                .collect(Collectors.toSet()));
    List<EntryRow> rows = new ArrayList<>();
    String above = "";
    for (MapEntry entry : listing.entries()) {
      String section = StringUtils.abbreviate(entry.field().section(), 120);
      String heading =
          listing.isOneForm()
              ? section
              : state.review().forms().getOrDefault(entry.field().form(), "");
      rows.add(
          new EntryRow(
              entry, samples, names, gaps, heading.equals(above) ? "" : heading, listing.view()));
      above = heading;
    }
    showsValues |= !samples.values().isEmpty();
    return with("list", listing)
        .with("rows", rows)
        .with("focus", focus)
        .with("noSamples", session.whyNoSamples(state, samples));
  }

  MapRequest withEditor(RowDraft draft, Verdict verdict) {
    MapView paged = listing(draft.entry.name(), draft.entry.name()).view();
    return with("editor", new RowEditor(draft, verdict, names, paged))
        .with("viewFields", paged.fields());
  }

  MapRequest withOffers(MapEntry entry, String query) {
    return with("offers", TargetOffers.of(query, entry, state, names));
  }

  MapRequest withPreview(MapState changed, String name) throws IOException {
    RowPreview preview = RowPreview.of(session, state, changed, name, names);
    showsValues |= !preview.madeUp() && !preview.tables().isEmpty();
    return with("preview", preview);
  }

  /** Whether the model has values of the user's export. */
  boolean showsValues() {
    return showsValues;
  }

  Map<String, Object> model() {
    return model;
  }
}
