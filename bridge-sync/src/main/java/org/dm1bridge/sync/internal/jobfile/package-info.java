/** Reads and checks jobs.yaml. Nothing here touches the network. */
@NullMarked
package org.dm1bridge.sync.internal.jobfile;

import org.jspecify.annotations.NullMarked;
