/**
 * What a source needs to judge its own fields.
 *
 * <p>{@link IdentifierRule} tells which fields identify a person, and {@link AgeUnits} coarsens
 * exact ages. {@link ConsentFields} finds the questions that record consent, and passes their
 * answers to the gate. De-identification and the gate themselves run after every source.
 */
@NullMarked
package org.dm1bridge.core.spi.privacy;

import org.jspecify.annotations.NullMarked;
