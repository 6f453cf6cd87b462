package org.dm1bridge.app.service;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.settings.ListenAddress;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.Sync;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** The service, from its start to its stop. */
final class RunningService implements AutoCloseable {
  private final ConfigurableApplicationContext context;
  private final ServiceSettings settings;
  private final CountDownLatch stopped = new CountDownLatch(1);

  private RunningService(ConfigurableApplicationContext context, ServiceSettings settings) {
    this.context = context;
    this.settings = settings;
    context.addApplicationListener(
        event -> {
          if (event instanceof ContextClosedEvent) {
            stopped.countDown();
          }
        });
  }

  /**
   * Returns once the service answers.
   *
   * @param log where the operator reads of failures
   */
  static RunningService start(
      @Nullable Path config,
      @Nullable Integer port,
      Map<String, String> environment,
      PrintWriter log) {
    Sync sync = Sync.open(config, environment);
    try {
      ServiceSettings settings = ServiceSettings.read(sync.service(), config, port, environment);
      settings.warnings().forEach(log::println);
      return start(settings, sync, log);
    } catch (RuntimeException e) {
      sync.close();
      throw e;
    }
  }

  private static RunningService start(ServiceSettings settings, Sync sync, PrintWriter log) {
    // Settings come from the job file alone, and never from stray variables such as SERVER_ADDRESS.
    ConfigurableEnvironment environment = new AbstractEnvironment() {};
    environment
        .getPropertySources()
        .addFirst(new MapPropertySource("settings", properties(settings)));
    SpringApplication application = new SpringApplication(ServiceApplication.class);
    application.setEnvironment(environment);
    application.addInitializers(
        (GenericApplicationContext context) -> {
          context.registerBean(Sync.class, () -> sync);
          context.getBeanFactory().registerSingleton("settings", settings);
          context.getBeanFactory().registerSingleton("operatorLog", new OperatorLog(log));
        });
    try {
      return new RunningService(application.run(), settings);
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof BridgeException known) {
          throw known;
        }
        if (cause instanceof java.net.BindException) {
          throw new BridgeException(
              "cannot-listen",
              "The service cannot listen on %s, port %s: %s. Name another port with --port."
                  .formatted(
                      settings.listener().host(), settings.listener().port(), cause.getMessage()),
              e);
        }
      }
      throw e;
    }
  }

  private static Map<String, Object> properties(ServiceSettings settings) {
    ListenAddress listener = settings.listener();
    Map<String, Object> properties = new HashMap<>();
    properties.put(
        "spring.config.location", "classpath:/org/dm1bridge/app/service/service.properties");
    properties.put("server.address", listener.address().getHostAddress());
    properties.put("server.port", listener.port());
    properties.put("server.servlet.session.cookie.secure", listener.isSecure());
    properties.put("spring.servlet.multipart.max-request-size", settings.capacity().uploadBytes());
    properties.put(
        "spring.servlet.multipart.location",
        settings.folder().resolve(ServiceFolder.INCOMING).toString());
    if (listener.url() != null) {
      properties.put("server.forward-headers-strategy", "native");
    }
    if (listener.certificate() != null && listener.key() != null) {
      properties.put("server.ssl.certificate", listener.certificate().toUri().toString());
      properties.put("server.ssl.certificate-private-key", listener.key().toUri().toString());
    }
    return properties;
  }

  /** Where a browser finds it, without a final slash. */
  String address() {
    return settings
        .listener()
        .url(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
  }

  /** The link that signs its holder in, or null if the service has users of its own. */
  @Nullable String signInLink() {
    String token = settings.accounts().linkToken();
    return token == null ? null : address() + "/login?token=" + token;
  }

  ConfigurableApplicationContext context() {
    return context;
  }

  void awaitStop() throws InterruptedException {
    stopped.await();
  }

  @Override
  public void close() {
    context.close();
  }
}
