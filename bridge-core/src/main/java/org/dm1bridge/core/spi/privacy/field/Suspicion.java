package org.dm1bridge.core.spi.privacy.field;

/** What a label suggests that a field holds, and how far its values have a say. */
public record Suspicion(IdentifierKind kind, Level level) {
  /** From the weakest to the strongest. */
  public enum Level {
    /** It is kept, unless a value looks like an identifier of this kind. */
    POSSIBLE,

    /** It is withheld, unless there are values and each is plainly something else. */
    LIKELY,

    /** It is withheld whatever it holds. */
    CERTAIN
  }

  public boolean isCertain() {
    return level == Level.CERTAIN;
  }
}
