package org.dm1bridge.app.service.mappings;

import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;

/** The search of the mapping tables, as a page and for scripts. */
@Controller
class MappingRoutes {
  private static final int MOST_SHOWN = 60;

  private final Supplier<List<Crossing>> links;

  MappingRoutes(ServiceSettings settings) {
    links =
        SingletonSupplier.of(
            () -> Crossing.all(new Terminology(new MappingFiles(settings.mappings()))));
  }

  @GetMapping("/mappings")
  String page(@RequestParam(defaultValue = "") String q, Model model) {
    List<Crossing> found = search(q);
    model
        .addAttribute("q", q)
        .addAttribute("total", found.size())
        .addAttribute("links", found.stream().limit(MOST_SHOWN).toList());
    return "mappings";
  }

  @Operation(summary = "Search REDCap fields, FHIR paths and SDTM variables, the best match first")
  @ResponseBody
  @GetMapping(path = "/api/mappings", produces = MediaType.APPLICATION_JSON_VALUE)
  List<Crossing> search(@RequestParam(defaultValue = "") String q) {
    List<String> words = List.of(StringUtils.split(q.toLowerCase(Locale.ROOT)));
    Map<Integer, List<Crossing>> ranked =
        links.get().stream()
            .collect(
                Collectors.groupingBy(link -> link.rank(words), TreeMap::new, Collectors.toList()));
    ranked.remove(-1);
    return ranked.values().stream().flatMap(List::stream).toList();
  }
}
