/** A job as jobs.yaml describes it. Nothing here holds a secret. */
@NullMarked
package org.dm1bridge.sync.config;

import org.jspecify.annotations.NullMarked;
