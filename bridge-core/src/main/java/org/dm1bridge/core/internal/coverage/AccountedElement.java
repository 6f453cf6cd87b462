package org.dm1bridge.core.internal.coverage;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * An element of a resource type, with what {@code fhir/accounted-elements.csv} says of it. Elements
 * form a tree, which grows as they are met. Thread-safe.
 */
final class AccountedElement {
  private static final String TABLE = "fhir/accounted-elements.csv";

  /** What an element is to its resource. Any date or quantity counts without being listed. */
  enum Kind {
    /** What the resource is there to say. Of several, the first listed that it has. */
    MAIN,
    /** A further result. */
    RESULT,
    /** Record keeping, with all that is within it. */
    ADMINISTRATIVE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Map<String, AccountedElement> children = new ConcurrentHashMap<>();
  private final String path;
  private final @Nullable AccountedElement parent;
  private @Nullable Kind kind;
  private int rank;

  private AccountedElement(@Nullable AccountedElement parent, String path) {
    this.parent = parent;
    this.path = path;
  }

  /** The root of the tree, whose children are resource types. */
  static AccountedElement load(MappingFiles files) {
    AccountedElement root = new AccountedElement(null, "");
    int rank = 0;
    for (TableRow row : files.rows(TABLE)) {
      AccountedElement element = root.at(row.get("element"));
      if (element.kind == null) {
        element.kind =
            TableMistakes.inCell(
                row,
                "kind",
                () ->
                    Names.choose("kind", row.get("kind"), List.of(Kind.values()), Kind::toString));
        element.rank = rank++;
      }
    }
    return root;
  }

  /** The element at a path from here, with dots between its names. */
  AccountedElement at(String names) {
    AccountedElement element = this;
    for (String name : names.split("\\.", -1)) {
      element = element.child(name);
    }
    return element;
  }

  /** Items within items are items, however deep they are. */
  AccountedElement child(String name) {
    AccountedElement known = children.get(name);
    return known != null
        ? known
        : children.computeIfAbsent(
            name, same -> name.equals("item") ? outerItem() : newChild(name));
  }

  private AccountedElement outerItem() {
    for (AccountedElement outer = this; outer != null; outer = outer.parent) {
      if (outer.path.endsWith(".item")) {
        return outer;
      }
    }
    return newChild("item");
  }

  private AccountedElement newChild(String name) {
    return new AccountedElement(this, path.isEmpty() ? name : path + "." + name);
  }

  String path() {
    return path;
  }

  boolean isResult() {
    return kind == Kind.MAIN || kind == Kind.RESULT;
  }

  /** Whether this is a main element, and is listed before the other. */
  boolean outranks(@Nullable AccountedElement other) {
    return kind == Kind.MAIN && (other == null || rank < other.rank);
  }

  boolean isAdministrative() {
    return kind == Kind.ADMINISTRATIVE
        || (kind == null && parent != null && parent.isAdministrative());
  }
}
