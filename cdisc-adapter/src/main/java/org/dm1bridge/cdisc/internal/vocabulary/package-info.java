/**
 * Reads clinical wording in several languages, with the tables in {@code mappings/cdisc/draft}.
 *
 * <p>{@link TestNames} gives a test's code and {@link ChoiceTerms} a choice's controlled term. Both
 * rest on {@link Lexicon}, which finds the known phrases of a text.
 */
@NullMarked
package org.dm1bridge.cdisc.internal.vocabulary;

import org.jspecify.annotations.NullMarked;
