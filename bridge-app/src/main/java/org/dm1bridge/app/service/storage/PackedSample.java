package org.dm1bridge.app.service.storage;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** The small synthetic registry that the build packs into the jar. */
public final class PackedSample {
  private PackedSample() {}

  /** Its files, by name. */
  public static Map<String, InputStreamSource> files() throws IOException {
    Map<String, InputStreamSource> files = new TreeMap<>();
    for (var file :
        new PathMatchingResourcePatternResolver()
            .getResources("classpath*:org/dm1bridge/samples/registry/*.*")) {
      files.put(String.valueOf(file.getFilename()), file);
    }
    return files;
  }
}
