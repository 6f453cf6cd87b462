package org.dm1bridge.app.service.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import org.dm1bridge.app.service.convert.TaskQueue;
import org.dm1bridge.app.service.settings.Capacity;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.web.filter.OncePerRequestFilter;

/** Refuses an upload before any of it is stored: a stranger's, one too large, or one too many. */
final class UploadFilter extends OncePerRequestFilter {
  private static final int COPIES_ON_DISK = 3;

  private final Capacity capacity;
  private final TaskQueue queue;
  private final ServiceFolder folder;
  private final FileRemover remover;
  private final AuthenticationEntryPoint signIn;
  private final Semaphore arriving;

  UploadFilter(
      Capacity capacity,
      TaskQueue queue,
      ServiceFolder folder,
      FileRemover remover,
      AuthenticationEntryPoint signIn) {
    this.capacity = capacity;
    this.queue = queue;
    this.folder = folder;
    this.remover = remover;
    this.signIn = signIn;
    arriving = new Semaphore(capacity.queue());
  }

  @Override
  protected boolean shouldNotFilter(HttpServletRequest request) {
    return request.getContentType() == null
        || !request.getContentType().strip().toLowerCase(Locale.ROOT).startsWith("multipart/");
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    long size = request.getContentLengthLong();
    if (SecurityContextHolder.getContext().getAuthentication() == null) {
      signIn.commence(
          request, response, new InsufficientAuthenticationException("An upload needs a user"));
    } else if (size > capacity.uploadBytes()) {
      new Refusal(HttpStatus.CONTENT_TOO_LARGE, "input-too-large", capacity.tooLarge())
          .send(response);
    } else if (size * COPIES_ON_DISK > folder.incoming().toFile().getUsableSpace()) {
      new Refusal(
              HttpStatus.INSUFFICIENT_STORAGE,
              "file-system",
              "The service's disk has no room for this upload. Delete earlier conversions, or tell its operator.")
          .send(response);
    } else if (queue.isFull() || !arriving.tryAcquire()) {
      Refusal.busy().send(response);
    } else {
      remover.uploadBegan();
      try {
        chain.doFilter(request, response);
      } finally {
        remover.uploadEnded();
        arriving.release();
      }
    }
  }
}
