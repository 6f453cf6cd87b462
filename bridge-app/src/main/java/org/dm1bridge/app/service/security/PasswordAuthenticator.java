package org.dm1bridge.app.service.security;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.settings.Accounts;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** Checks the passwords of the job file's users, and pauses a name that is being guessed at. */
final class PasswordAuthenticator implements AuthenticationProvider {
  private static final int ATTEMPTS = 10;

  private final InMemoryUserDetailsManager users = new InMemoryUserDetailsManager();
  private final DaoAuthenticationProvider checker;
  private final AuditLog audit;
  private final Map<String, Integer> attempts =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofMinutes(5))
          .maximumSize(100_000)
          .<String, Integer>build()
          .asMap();

  PasswordAuthenticator(List<Accounts.Member> members, AuditLog audit) {
    this.audit = audit;
    for (Accounts.Member member : members) {
      users.createUser(
          new User(member.name(), member.passwordHash(), AccessRules.authorities(member.roles())));
    }
    checker = new DaoAuthenticationProvider(users);
    checker.setPasswordEncoder(new BCryptPasswordEncoder());
  }

  @Override
  public boolean supports(Class<?> kind) {
    return checker.supports(kind);
  }

  @Override
  public Authentication authenticate(Authentication offered) {
    String name = offered.getName().toLowerCase(Locale.ROOT);
    String counted = DigestUtils.sha256Hex(name);
    if (attempts.getOrDefault(counted, 0) >= ATTEMPTS
        || attempts.merge(counted, 1, Integer::sum) > ATTEMPTS) {
      throw new LockedException("Too many attempts");
    }
    try {
      Authentication user = checker.authenticate(offered);
      attempts.remove(counted);
      audit.done(user.getName(), "sign-in", "password", null, "");
      return user;
    } catch (AuthenticationException e) {
      // An unknown name is not recorded: it may be a password typed into the wrong field.
      if (users.userExists(name)) {
        audit.refused(name, "sign-in", "password", null, "wrong password");
      }
      throw e;
    }
  }
}
