package org.dm1bridge.core.spi.privacy;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.dm1bridge.core.internal.identifier.ValueShapes;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.privacy.field.Suspicion.Level;
import org.jspecify.annotations.Nullable;

/**
 * What the values of one column look like, in a few flags and counts that do not depend on their
 * order. Not thread-safe while values are added.
 *
 * <p>One suspect value settles a doubtful label. So however few records are converted at a time, no
 * value leaves that would itself have counted against its column.
 */
public final class ValueEvidence {
  private static final int FEWEST_DIGITS_OF_A_POSTCODE = 4;

  private final ValueShapes shapes;
  private final Function<String, @Nullable String> contacts;
  private final Map<String, Long> contactsByKind = new HashMap<>(0);
  private final boolean doubtful;
  private long count;
  private boolean unexplained;
  private boolean fullName;
  private boolean longNumber;
  private boolean postcode;
  private boolean street;
  private boolean mailbox;
  private boolean wholeDate;
  private boolean fraction;

  ValueEvidence(ValueShapes shapes, Function<String, @Nullable String> contacts, boolean doubtful) {
    this.doubtful = doubtful;
    this.shapes = shapes;
    this.contacts = contacts;
  }

  /** Adds a value that is not blank. */
  public ValueEvidence add(String value) {
    count++;
    int digits = ValueShapes.digits(value);
    boolean onlyDigits = digits == value.length();
    postcode |= digits >= FEWEST_DIGITS_OF_A_POSTCODE;
    if (onlyDigits && digits <= FEWEST_DIGITS_OF_A_POSTCODE) {
      return this;
    }
    fraction |= digits > 0 && (value.indexOf('.') >= 0 || value.indexOf(',') >= 0);
    String kind = contacts.apply(value);
    if (kind != null) {
      contactsByKind.merge(kind, 1L, Long::sum);
    }
    if (!doubtful) {
      return this;
    }
    unexplained = unexplained || !shapes.isPlain(value);
    fullName = fullName || shapes.isFullName(value);
    longNumber = longNumber || ValueShapes.isLongNumber(value);
    mailbox |= value.indexOf('@') > 0;
    if (digits > 0 && (value.length() > 5 || value.indexOf(' ') > 0)) {
      street = street || ValueShapes.isStreet(value);
      wholeDate = wholeDate || ValueShapes.isWholeDate(value);
    }
    return this;
  }

  /** Whether a field under this suspicion is to be withheld, given these values. */
  public boolean confirms(Suspicion suspicion) {
    boolean likely = suspicion.level() == Level.LIKELY;
    if (suspicion.isCertain() || (likely && count == 0)) {
      return true;
    }
    return switch (suspicion.kind()) {
      case NAME -> likely ? unexplained : fullName;
      case ADDRESS -> likely ? unexplained : street;
      case POSTCODE -> postcode;
      case EMAIL -> mailbox;
      case BIRTH_DATE -> wholeDate;
      case PHONE -> (longNumber && (likely || !wholeDate)) || mailbox || (likely && fullName);
      default -> longNumber;
    };
  }

  /** What more than half of the values are, such as "a phone number", or null. */
  public @Nullable String prevailingContact() {
    long all = contactsByKind.values().stream().mapToLong(Long::longValue).sum();
    return 2 * all <= count
        ? null
        : contactsByKind.entrySet().stream()
            .max(
                Map.Entry.<String, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(null);
  }

  /** Whether any value has decimals. */
  public boolean hasFractions() {
    return fraction;
  }
}
