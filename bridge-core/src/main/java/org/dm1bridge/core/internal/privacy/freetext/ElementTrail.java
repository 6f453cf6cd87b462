package org.dm1bridge.core.internal.privacy.freetext;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.jspecify.annotations.Nullable;

/** The way from a resource down to the element that a walk has reached. */
public final class ElementTrail {
  private final List<Base> elements = new ArrayList<>();
  private final List<ElementLayout.@Nullable Child> children = new ArrayList<>();

  @SuppressWarnings("ReferenceEquality") // Some of HAPI's elements equal others of the same text.
  public void step(Base parent, ElementLayout.@Nullable Child child, Base element) {
    for (int last = elements.size() - 1; last >= 0 && elements.get(last) != parent; last--) {
      elements.remove(last);
      children.remove(last);
    }
    elements.add(element);
    children.add(child);
  }

  /** The element that is so many steps above the current one, or null. */
  @Nullable Base above(int steps) {
    return steps < elements.size() ? elements.get(elements.size() - 1 - steps) : null;
  }

  /** The path below the resource, as in {@code extension(biobank-link).valueString}. */
  String path() {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < elements.size(); i++) {
      ElementLayout.Child child = children.get(i);
      Base element = elements.get(i);
      path.append(i == 0 ? "" : ".");
      if (element instanceof Extension extension) {
        String url = StringUtils.defaultString(extension.getUrl());
        path.append("extension(").append(url, url.lastIndexOf('/') + 1, url.length()).append(')');
      } else if (child != null) {
        String typed = child.definition().getChildNameByDatatype(element.getClass());
        path.append(typed == null ? child.name() : typed);
      }
    }
    return path.toString();
  }
}
