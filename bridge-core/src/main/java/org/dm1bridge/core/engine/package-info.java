/**
 * How the command line, the service and sync use the core. Adapters do not use it.
 *
 * <p>{@link Pipeline} runs a conversion or a check. For a run of its own, a caller opens {@link
 * RecognisedInputs}, sends the sources to a sink with {@link Pipeline#send} or one subject through
 * the {@link ExportGate}, and has {@link Reports} write the report. It may change in any release.
 */
@NullMarked
package org.dm1bridge.core.engine;

import org.jspecify.annotations.NullMarked;
