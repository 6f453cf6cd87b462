package org.dm1bridge.app.service.setup.map;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.ProjectVersion;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.view.RedirectView;

/**
 * The map's page and its forms. The script sends the same requests as the page's links and buttons,
 * and says in a header which part of the answer it needs.
 */
@Controller
class MapPages {
  private static final String PATH = "/projects/{id}/map";
  private static final String PAGE = "project/map";

  /** With any value, the page comes without the preview, which the script asks for afterwards. */
  private static final String PART = "X-Part";

  private final ProjectStore projects;
  private final MapSessions sessions;
  private final AuditLog audit;
  private final Supplier<SdtmTargets> names;

  MapPages(ProjectStore projects, MapSessions sessions, AuditLog audit, ServiceSettings settings) {
    this.projects = projects;
    this.sessions = sessions;
    this.audit = audit;
    names = Suppliers.memoize(() -> new SdtmTargets(new MappingFiles(settings.mappings())));
  }

  @GetMapping(PATH)
  ModelAndView show(
      Principal user,
      @PathVariable String id,
      @RequestParam Map<String, String> fields,
      @RequestHeader(name = PART, defaultValue = "") String part)
      throws IOException {
    MapRequest request = find(user, id, fields);
    if (request == null) {
      return new ModelAndView("project/map-none", Map.of("project", projects.get(user, id)));
    }
    ProjectVersion current = request.project.current();
    if (request.text("saved").equals(Integer.toString(current.number()))
        && current.by().equals(user.getName())) {
      request.with("saved", current);
    }

    MapEntry opened = request.state.find(request.text("field"));
    if (opened == null) {
      request.withList("", request.text("at"));
    } else {
      request.withList(opened.name(), opened.name());
      if (!opened.placed()) {
        request
            .withEditor(RowDraft.saved(opened), Verdict.mistakes(opened.mistakes()))
            .withOffers(opened, "");
        if (part.isEmpty()) {
          request.withPreview(request.state, opened.name());
        }
      }
    }
    return answer(user, request, PAGE, HttpStatus.OK);
  }

  @GetMapping(PATH + "/search")
  ModelAndView search(
      Principal user, @PathVariable String id, @RequestParam Map<String, String> fields)
      throws IOException {
    MapRequest request = open(user, id, fields);
    request.withOffers(request.editable("field"), request.text("q"));
    return answer(user, request, "project/map-editor :: offers", HttpStatus.OK);
  }

  /** The buttons of the list: accept, reject, accept all, remove a stray row, and undo. */
  @PostMapping(PATH)
  ModelAndView decide(
      Principal user, @PathVariable String id, @RequestParam Map<String, String> fields)
      throws IOException {
    MapRequest request = open(user, id, fields);
    MapEdits edits = editsOf(user, request);
    int seen = request.version("version");
    if (fields.containsKey("accept") || fields.containsKey("reject")) {
      boolean accepts = fields.containsKey("accept");
      MapEntry entry = request.editable(accepts ? "accept" : "reject");
      RowDraft draft = accepts ? RowDraft.saved(entry) : RowDraft.blank(entry);
      try {
        Project changed =
            accepts ? edits.accept(entry, seen) : edits.save(draft, seen, false, wordsFor(draft));
        return onward(request, changed, entry.name());
      } catch (MapEdits.NotSaved refused) {
        return refusal(user, request, draft, refused);
      }
    }

    boolean agreed = fields.containsKey("agreed");
    try {
      if (fields.containsKey("undo")) {
        return back(request, edits.undo(request.version("undo"), agreed), request.text("from"), "");
      } else if (fields.containsKey("remove")) {
        return back(request, edits.remove(request.text("remove"), seen, agreed), "", "");
      }
      List<MapEntry> proposals =
          switch (request.text("acceptAll")) {
            case "shown" -> request.listing("", "").proposals();
            case "all" -> request.state.listed("").stream().filter(MapEntry::isProposed).toList();
            default ->
                throw new BridgeException("bad-request", "The form does not say what to do.");
          };
      return back(request, edits.acceptAll(proposals, request.gaps, seen), "", "");
    } catch (MapEdits.NotSaved refused) {
      request
          .withList("", "")
          .with("refused", refused.verdict)
          .with("undoing", request.text("undo"));
      return answer(user, request, PAGE, refused.status());
    }
  }

  /** The editor's form. Only its button {@code save} changes the project. */
  @PostMapping(PATH + "/edit")
  ModelAndView edit(
      Principal user,
      @PathVariable String id,
      @RequestParam Map<String, String> fields,
      @RequestHeader(name = PART, defaultValue = "") String part)
      throws IOException {
    MapRequest request = open(user, id, fields);
    MapEdits edits = editsOf(user, request);
    MapEntry entry = request.editable("field");
    int seen = request.version("version");
    RowDraft draft = RowDraft.sent(entry, fields);
    draft.retarget(fields, names.get());

    if (fields.containsKey("save")) {
      try {
        Project changed = edits.save(draft, seen, fields.containsKey("agreed"), wordsFor(draft));
        return onward(request, changed, entry.name());
      } catch (MapEdits.NotSaved refused) {
        return refusal(user, request, draft, refused);
      }
    }

    Verdict verdict = Verdict.mistakes(draft.unwritable());
    if (verdict.mistakes().isEmpty() && !part.equals("page")) {
      MapState changed = edits.trying(request.state, Map.of(entry.name(), draft.cells()));
      verdict = Verdict.of(request.state, changed, Set.of(entry.name()));
      request.withPreview(changed, entry.name());
    }
    request.withEditor(draft, verdict).with("editedVersion", seen);
    if (part.equals("preview")) {
      return answer(user, request, "project/map-editor :: editor", HttpStatus.OK);
    }
    request
        .withList(entry.name(), entry.name())
        .withOffers(entry, fields.containsKey("search") ? request.text("q") : "")
        .with("picked", fields.containsKey("pick") || fields.containsKey("add"));
    return answer(user, request, PAGE, HttpStatus.OK);
  }

  private static String wordsFor(RowDraft draft) {
    return draft.spellings.isEmpty()
        ? "Left " + draft.entry.name() + " without a target"
        : "Mapped "
            + draft.entry.name()
            + " to "
            + StringUtils.abbreviate(String.join("; ", draft.spellings), 160);
  }

  /** Opens the editor with the user's edits. After a conflict, saving again is a knowing choice. */
  private ModelAndView refusal(
      Principal user, MapRequest request, RowDraft draft, MapEdits.NotSaved refused)
      throws IOException {
    request
        .withList(draft.entry.name(), draft.entry.name())
        .withEditor(draft, refused.verdict)
        .withOffers(draft.entry, "")
        .with("notSaved", true);
    if (refused.verdict.conflict().isEmpty()) {
      request.with("editedVersion", request.version("version"));
    }
    return answer(user, request, PAGE, refused.status());
  }

  private static ModelAndView onward(MapRequest request, Project changed, String name) {
    return back(request, changed, request.listing(name, "").after(name), name);
  }

  /**
   * Sends the browser back to the list, at one field, with the offer to undo the change to another.
   */
  private static ModelAndView back(MapRequest request, Project changed, String at, String from) {
    boolean saved = changed.current().number() > request.project.current().number();
    RedirectView redirect =
        new RedirectView(
            request.view.address(
                "at",
                at,
                "from",
                from,
                "saved",
                saved ? Integer.toString(changed.current().number()) : ""));
    redirect.setStatusCode(HttpStatus.SEE_OTHER);
    redirect.setExposeModelAttributes(false);
    return new ModelAndView(redirect);
  }

  private ModelAndView answer(
      Principal user, MapRequest request, String template, HttpStatus status) {
    if (request.showsValues()) {
      audit.done(
          user.getName(),
          "view",
          "project " + request.project.id(),
          Purpose.CORE,
          "sample values on the map");
    }
    return new ModelAndView(template, request.with("from", request.text("from")).model(), status);
  }

  private MapEdits editsOf(Principal user, MapRequest request) {
    return new MapEdits(projects, user, request.project, request.session, request.state);
  }

  private MapRequest open(Principal user, String id, Map<String, String> fields)
      throws IOException {
    MapRequest request = find(user, id, fields);
    if (request == null) {
      throw Refusal.notFound("The project has no fields to map.");
    }
    return request;
  }

  private @Nullable MapRequest find(Principal user, String id, Map<String, String> fields)
      throws IOException {
    Project project = projects.get(user, id);
    ProjectFiles files = projects.files(project);
    MapSession session = sessions.of(user, project, files);
    return session == null ? null : new MapRequest(project, files, session, fields, names.get());
  }
}
