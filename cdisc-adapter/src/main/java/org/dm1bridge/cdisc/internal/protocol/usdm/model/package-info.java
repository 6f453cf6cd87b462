/** USDM 4 in memory: a tree of objects, the classes that they belong to, and their codes. */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import org.jspecify.annotations.NullMarked;
