package org.dm1bridge.app.service.project;

import java.security.Principal;
import java.util.List;

/**
 * A project as it stands. It holds no patient data.
 *
 * @param members the other users who may read and change it
 */
public record Project(
    String id, String name, String owner, List<String> members, ProjectVersion current) {
  boolean isOpenTo(Principal user) {
    return owner.equals(user.getName()) || members.contains(user.getName());
  }

  /** The address of its overview page. */
  public String address() {
    return "/projects/" + id;
  }
}
