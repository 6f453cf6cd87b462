package org.dm1bridge.core.spi.study;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** The files that the text of a study file names, whether or not they exist. */
public final class StudyTables {
  private final String text;
  private final List<ScalarNode> mentions = new ArrayList<>();

  /**
   * Finds the names.
   *
   * @throws BridgeException if the text is not YAML
   */
  public StudyTables(String fileName, String text) {
    this.text = text;
    if (compose(fileName, text) instanceof MappingNode root) {
      for (NodeTuple entry : root.getValue()) {
        if (entry.getKeyNode() instanceof ScalarNode key
            && Study.FILE_KEYS.contains(key.getValue())) {
          Node value = entry.getValueNode();
          for (Node item : value instanceof SequenceNode list ? list.getValue() : List.of(value)) {
            if (item instanceof ScalarNode name
                && !name.getTag().equals(Tag.NULL)
                && !mentions.contains(name)) {
              mentions.add(name);
            }
          }
        }
      }
    }
    mentions.sort(Comparator.comparingInt(name -> name.getStartMark().getIndex()));
  }

  private static Node compose(String fileName, String text) {
    try {
      return new Yaml(new LoaderOptions()).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
      throw new BridgeException(
          "invalid-setting",
          fileName + ":" + line + ": this is not valid YAML: " + e.getProblem() + ".",
          e);
    } catch (YAMLException e) {
      throw new BridgeException(
          "invalid-setting", fileName + " cannot be read as YAML: " + e.getMessage(), e);
    }
  }

  /** The names as they are written, in order. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    mentions.forEach(name -> names.add(name.getValue().strip()));
    return Collections.unmodifiableSet(names);
  }

  /** The text with some names replaced by ones that need no quotes, and all else as it was. */
  public String renamed(Map<String, String> plainNames) {
    StringBuilder changed = new StringBuilder();
    int copied = 0;
    for (ScalarNode name : mentions) {
      String plain = plainNames.get(name.getValue().strip());
      if (plain != null && !plain.equals(name.getValue())) {
        changed
            .append(text, copied, text.offsetByCodePoints(0, name.getStartMark().getIndex()))
            .append(plain);
        copied = text.offsetByCodePoints(0, name.getEndMark().getIndex());
      }
    }
    return changed.append(text, copied, text.length()).toString();
  }
}
