package org.dm1bridge.app.service.project;

import java.security.Principal;
import java.util.List;
import java.util.Map;

/**
 * A project as it stands. It holds no patient data.
 *
 * @param members the other users who may read and change it
 * @param privacyVersion the version at which its Privacy page was last seen, or 0
 * @param lastChoices the fields of the last conversion's form, such as its target and purpose
 * @param decidedFiles the checksums of the uploaded settings that somebody has taken or left out,
 *     and of the headers that were taken without a dictionary
 */
public record Project(
    String id,
    String name,
    String owner,
    List<String> members,
    ProjectVersion current,
    int privacyVersion,
    Map<String, String> lastChoices,
    List<String> decidedFiles) {
  boolean isOpenTo(Principal user) {
    return isOwnedBy(user) || members.contains(user.getName());
  }

  public boolean isOwnedBy(Principal user) {
    return owner.equals(user.getName());
  }

  /** The address of its overview page. */
  public String address() {
    return "/projects/" + id;
  }

  /** The project as it was at one of its versions. */
  public Project at(ProjectVersion version) {
    return new Project(
        id, name, owner, members, version, privacyVersion, lastChoices, decidedFiles);
  }

  Project named(String newName) {
    return new Project(
        id, newName, owner, members, current, privacyVersion, lastChoices, decidedFiles);
  }

  Project sharedWith(List<String> users) {
    return new Project(id, name, owner, users, current, privacyVersion, lastChoices, decidedFiles);
  }

  Project withPrivacySeenAt(int version) {
    return new Project(id, name, owner, members, current, version, lastChoices, decidedFiles);
  }

  Project withDecidedFiles(List<String> sums) {
    return new Project(id, name, owner, members, current, privacyVersion, lastChoices, sums);
  }

  Project remembering(Map<String, String> choices) {
    return new Project(id, name, owner, members, current, privacyVersion, choices, decidedFiles);
  }
}
