/** What define.xml and CDASH ODM have in common: their header, and the way they are read. */
@NullMarked
package org.dm1bridge.cdisc.internal.xml;

import org.jspecify.annotations.NullMarked;
