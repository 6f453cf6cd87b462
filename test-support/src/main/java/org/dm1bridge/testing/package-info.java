/**
 * Fixtures, stand-in servers and independent readers and validators that the tests of several
 * modules share.
 */
@NullMarked
package org.dm1bridge.testing;

import org.jspecify.annotations.NullMarked;
