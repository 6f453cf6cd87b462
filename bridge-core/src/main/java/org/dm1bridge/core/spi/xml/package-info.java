/**
 * XML for adapters. Build {@link XmlElement}s, with {@link Odm} for those of CDISC ODM, and stream
 * them through an {@link XmlWriter}. Read with {@link XmlReaders}.
 */
@NullMarked
package org.dm1bridge.core.spi.xml;

import org.jspecify.annotations.NullMarked;
