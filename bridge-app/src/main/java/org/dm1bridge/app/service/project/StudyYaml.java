package org.dm1bridge.app.service.project;

import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.study.StudyFile;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Reads and changes single keys of a study.yaml that {@link StudyFile} accepts. As there, every
 * scalar is text. Other keys keep their values and order, but comments are lost.
 */
public record StudyYaml(String text) {
  private static final Pattern PLAIN_VALUE = Pattern.compile("true|false|-?[1-9]\\d{0,8}");

  public static StudyYaml of(ProjectFiles files) {
    return new StudyYaml(files.text(StudyFile.NAME));
  }

  /** These files, with this as their study.yaml. */
  public ProjectFiles in(ProjectFiles files) {
    return files.with(StudyFile.NAME, text);
  }

  /** A key's value as text, or as lists and maps of text. Null if it is absent. */
  public @Nullable Object get(String key) {
    return tuples().stream()
        .filter(tuple -> key.equals(value(tuple.getKeyNode())))
        .findFirst()
        .map(tuple -> value(tuple.getValueNode()))
        .orElse(null);
  }

  /** A single value, or "". */
  public String text(String key) {
    return get(key) instanceof String value ? value : "";
  }

  /** A list's texts. A single value counts as a list of one. */
  public List<String> texts(String key) {
    return textsOf(get(key));
  }

  /** The texts of a value that {@link #get} or {@link #map} gave. */
  public static List<String> textsOf(@Nullable Object value) {
    return value instanceof List<?> list
        ? list.stream().map(String::valueOf).toList()
        : value instanceof String one ? List.of(one) : List.of();
  }

  /**
   * A copy of the keys and values under a key, which may be changed and passed to {@link #with}.
   */
  public Map<String, Object> map(String key) {
    Map<String, Object> copy = new LinkedHashMap<>();
    if (get(key) instanceof Map<?, ?> map) {
      map.forEach((name, value) -> copy.put(String.valueOf(name), value));
    }
    return copy;
  }

  /** Sets a key to a text, collection or map. Null, or an empty one, removes the key. */
  public StudyYaml with(String key, @Nullable Object value) {
    Node node = isEmpty(value) ? null : node(value);
    if (Objects.equals(get(key), node == null ? null : value(node))) {
      return this;
    }
    List<NodeTuple> tuples = new ArrayList<>(tuples());
    int at = 0;
    while (at < tuples.size() && !key.equals(value(tuples.get(at).getKeyNode()))) {
      at++;
    }
    if (at < tuples.size()) {
      tuples.remove(at);
    }
    if (node != null) {
      tuples.add(at, new NodeTuple(node(key), node));
    }
    tuples.replaceAll(tuple -> new NodeTuple(tuple.getKeyNode(), asText(tuple.getValueNode())));
    DumperOptions style = new DumperOptions();
    style.setSplitLines(false);
    StringWriter out = new StringWriter();
    new Yaml(style).serialize(new MappingNode(Tag.MAP, tuples, FlowStyle.BLOCK), out);
    return new StudyYaml(out.toString());
  }

  /** Keeps the writer from tagging a plain 001 as a number. */
  private static Node asText(Node node) {
    if (node instanceof SequenceNode list) {
      list.getValue().replaceAll(StudyYaml::asText);
    } else if (node instanceof MappingNode map) {
      map.getValue()
          .replaceAll(
              tuple -> new NodeTuple(asText(tuple.getKeyNode()), asText(tuple.getValueNode())));
    } else if (node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL)) {
      return node(scalar.getValue());
    }
    return node;
  }

  private static boolean isEmpty(@Nullable Object value) {
    return value == null
        || "".equals(value)
        || (value instanceof Collection<?> items && items.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty());
  }

  private List<NodeTuple> tuples() {
    return new Yaml(new LoaderOptions()).compose(new StringReader(text)) instanceof MappingNode root
        ? root.getValue()
        : List.of();
  }

  private static @Nullable Object value(Node node) {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream().map(StudyYaml::value).filter(Objects::nonNull).toList();
    }
    if (node instanceof MappingNode mapping) {
      Map<String, Object> map = new LinkedHashMap<>();
      for (NodeTuple tuple : mapping.getValue()) {
        Object value = value(tuple.getValueNode());
        map.put(String.valueOf(value(tuple.getKeyNode())), value == null ? "" : value);
      }
      return map;
    }
    return node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL)
        ? scalar.getValue().strip()
        : null;
  }

  private static Node node(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return new SequenceNode(
          Tag.SEQ, new ArrayList<>(items.stream().map(StudyYaml::node).toList()), FlowStyle.BLOCK);
    }
    if (value instanceof Map<?, ?> map) {
      List<NodeTuple> tuples = new ArrayList<>();
      map.forEach((key, item) -> tuples.add(new NodeTuple(node(key), node(item))));
      return new MappingNode(Tag.MAP, tuples, FlowStyle.BLOCK);
    }
    // Text that another reader of YAML would take for something else, such as 001 or NO, is quoted.
    String text = String.valueOf(value);
    Tag tag =
        PLAIN_VALUE.matcher(text).matches()
            ? new Resolver().resolve(NodeId.scalar, text, true)
            : Tag.STR;
    return new ScalarNode(tag, text, null, null, ScalarStyle.PLAIN);
  }
}
