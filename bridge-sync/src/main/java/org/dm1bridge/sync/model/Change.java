package org.dm1bridge.sync.model;

import java.util.List;

/**
 * One thing that a run did at the target, or would do. It holds no value.
 *
 * @param subject the pseudonym
 * @param action create, update, delete or conflict
 * @param item a resource, or a REDCap form with its event and instance
 * @param parts the elements or columns of an update or conflict
 */
public record Change(String subject, String action, String item, List<String> parts) {}
