package org.dm1bridge.core.spi.study;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;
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

/**
 * A part of a YAML file. Every scalar is text, so that site 001 and country NO stay as typed, and
 * every mistake names its file and line.
 */
public final class YamlNode {
  private final String file;
  private final String key;
  private final @Nullable Node node;

  private YamlNode(String file, String key, @Nullable Node node) {
    this.file = file;
    this.key = key;
    this.node = node == null || node.getTag().equals(Tag.NULL) ? null : node;
  }

  /** The whole file. */
  public static YamlNode read(InputFile file) {
    try (Reader in = file.reader()) {
      return new YamlNode(file.name(), "the file", new Yaml(new LoaderOptions()).compose(in));
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
      throw new BridgeException(
          "invalid-setting",
          file.name() + ":" + line + ": this is not valid YAML: " + e.getProblem() + ".",
          e);
    } catch (NoSuchFileException e) {
      throw new BridgeException("invalid-setting", file.path() + ": there is no such file.", e);
    } catch (YAMLException | IOException e) {
      throw new BridgeException(
          "invalid-setting", file.name() + " cannot be read as YAML: " + e.getMessage(), e);
    }
  }

  public boolean isPresent() {
    return node != null;
  }

  boolean isMapping() {
    return node instanceof MappingNode;
  }

  boolean isList() {
    return node instanceof SequenceNode;
  }

  /** The keys and their values, in the file's order. */
  Map<String, YamlNode> entries() {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : tuples()) {
      YamlNode name = new YamlNode(file, "a key", tuple.getKeyNode());
      String text = String.valueOf(name.text());
      if (entries.put(text, new YamlNode(file, text, tuple.getValueNode())) != null) {
        throw name.mistake("the key \"" + text + "\" stands twice. Remove one.");
      }
    }
    return entries;
  }

  /** Refuses any key but these, and names the nearest. */
  public YamlNode allowing(Collection<String> known) {
    for (NodeTuple tuple : tuples()) {
      YamlNode name = new YamlNode(file, "a key", tuple.getKeyNode());
      String text = String.valueOf(name.text());
      if (!known.contains(text)) {
        throw name.mistake("\"" + text + "\" is not a known key." + Names.didYouMean(text, known));
      }
    }
    return this;
  }

  private List<NodeTuple> tuples() {
    if (node == null) {
      return List.of();
    }
    if (node instanceof MappingNode mapping) {
      return mapping.getValue();
    }
    throw mistake(key + " must hold keys with values, as in \"key: value\".");
  }

  /** The value of a key, which may be absent. */
  public YamlNode get(String name) {
    return entries().getOrDefault(name, new YamlNode(file, name, null));
  }

  /** The items of a list. A single value counts as a list of one. */
  public List<YamlNode> items() {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream()
          .map(item -> new YamlNode(file, key, item))
          .filter(YamlNode::isPresent)
          .toList();
    }
    return node == null ? List.of() : List.of(this);
  }

  /** The text of a single value, or null if it is absent or blank. */
  public @Nullable String text() {
    if (node == null) {
      return null;
    }
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().isBlank() ? null : scalar.getValue().strip();
    }
    throw mistake(key + " must be a single value.");
  }

  /** The texts of a list. */
  public List<String> texts() {
    return items().stream().map(YamlNode::text).filter(Objects::nonNull).toList();
  }

  /** One of these words, or null if the value is absent. */
  public @Nullable String oneOf(String... words) {
    String text = text();
    try {
      return text == null
          ? null
          : Names.choose("value of " + key, text, List.of(words), word -> word);
    } catch (BridgeException e) {
      throw mistake(String.valueOf(e.getMessage()));
    }
  }

  /** A whole number from 0 up, or null if the value is absent. */
  public @Nullable Integer count() {
    String text = text();
    if (text != null && !text.matches("\\d{1,9}")) {
      throw mistake(key + " must be a whole number, but is \"" + text + "\".");
    }
    return text == null ? null : Integer.valueOf(text);
  }

  /** The refusal of this value. */
  public BridgeException mistake(String message) {
    return new BridgeException(
        "invalid-setting",
        file + (node == null ? "" : ":" + (node.getStartMark().getLine() + 1)) + ": " + message);
  }
}
