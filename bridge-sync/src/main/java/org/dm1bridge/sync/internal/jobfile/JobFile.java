package org.dm1bridge.sync.internal.jobfile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.study.YamlNode;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.config.SecretLocation;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.support.CronExpression;

/**
 * The content of jobs.yaml.
 *
 * @param folder what the file's relative paths start from
 * @param database null for the embedded one
 * @param service the settings of {@code bridge serve}, unread
 */
public record JobFile(Path folder, List<Job> jobs, @Nullable Postgres database, YamlNode service) {
  private static final List<String> JOB_KEYS =
      List.of(
          "name",
          "schedule",
          "study",
          "mappings",
          "fields",
          "purpose",
          "from",
          "to",
          "onWithdrawal",
          "maxRetract",
          "partialDates",
          "fullEvery",
          "allowHttp",
          "report");

  /** A PostgreSQL database. */
  public record Postgres(String url, @Nullable String user, @Nullable SecretLocation password) {}

  /** Reads a file, or with none gives the settings of an empty one. */
  public static JobFile read(@Nullable Path file) {
    if (file == null) {
      return new JobFile(Path.of("").toAbsolutePath(), List.of(), null, nothing());
    }
    Path folder = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    YamlNode root =
        YamlNode.read(InputFile.of(file)).allowing(List.of("jobs", "database", "service"));
    Map<String, Job> jobs = new LinkedHashMap<>();
    for (YamlNode node : root.get("jobs").items()) {
      Job job = job(node.allowing(JOB_KEYS), folder);
      List<Job> earlier = List.copyOf(jobs.values());
      if (jobs.put(job.name().toLowerCase(Locale.ROOT), job) != null) {
        throw node.mistake("two jobs are named \"" + job.name() + "\". Give each its own name.");
      }
      for (Job other : earlier) {
        String clash = FolderOverlaps.clash(job, other);
        if (clash != null) {
          throw node.mistake(clash);
        }
      }
    }
    JobFile read =
        new JobFile(
            folder,
            List.copyOf(jobs.values()),
            database(root.get("database"), folder),
            root.get("service"));
    for (Job job : read.jobs()) {
      List<Job> back = read.opposites(job).toList();
      if (back.size() > 1 || back.stream().anyMatch(other -> mapsOtherwise(job, other))) {
        throw root.get("jobs")
            .mistake(
                "the job \""
                    + job.name()
                    + "\" can have one job in the other direction, with the same study and mappings, and the same fields. Otherwise each would undo the other's work.");
      }
    }
    return read;
  }

  private static boolean mapsOtherwise(Job one, Job other) {
    return differ(one.study(), other.study())
        || differ(one.mappings(), other.mappings())
        || differ(one.fields(), other.fields());
  }

  private static boolean differ(@Nullable Object one, @Nullable Object other) {
    return one != null && other != null && !one.equals(other);
  }

  /** The job that runs between the same two servers in the other direction, or null. */
  public @Nullable Job opposite(Job job) {
    return opposites(job).findFirst().orElse(null);
  }

  private Stream<Job> opposites(Job job) {
    return jobs.stream()
        .filter(other -> other.from().isSameAs(job.to()) && other.to().isSameAs(job.from()));
  }

  private static YamlNode nothing() {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return YamlNode.read(InputFile.of(Files.createFile(scratch.folder().resolve("jobs.yaml"))))
          .get("service");
    } catch (IOException e) {
      throw Pipeline.failure(e);
    }
  }

  private static Job job(YamlNode node, Path folder) {
    String name = node.get("name").text();
    if (name == null || !name.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
      throw node.mistake(
          "a job needs a name of up to 64 letters, digits, dots and hyphens. Its state is kept under that name.");
    }
    String schedule = node.get("schedule").text();
    if (schedule != null && !CronExpression.isValidExpression(schedule)) {
      throw node.get("schedule")
          .mistake(
              "\""
                  + schedule
                  + "\" is not a schedule. It has six fields, seconds first, as in \"0 0 2 * * *\".");
    }
    if (!node.get("from").isPresent() || !node.get("to").isPresent()) {
      throw node.mistake("the job \"" + name + "\" needs both from and to.");
    }
    boolean allowHttp = EndpointParser.isTrue(node.get("allowHttp"));
    Endpoint from = EndpointParser.read(node.get("from"), false, allowHttp, folder);
    Endpoint to = EndpointParser.read(node.get("to"), true, allowHttp, folder);
    if (from.isSameAs(to)
        || (from instanceof Endpoint.Folder in && isInside(in.path(), to))
        || (to instanceof Endpoint.Folder out && isInside(out.path(), from))) {
      throw node.mistake("the job \"" + name + "\" would write to what it reads.");
    }
    Path report = EndpointParser.path(node.get("report"), folder);
    if (report != null && (isInside(report, to) || isInside(report, from))) {
      throw node.get("report")
          .mistake(
              "the report names withheld subjects, so it cannot go into a folder that holds the data.");
    }
    List<String> purposes = Arrays.stream(Purpose.values()).map(Purpose::code).toList();
    String purpose = EndpointParser.oneOf(node.get("purpose"), purposes, Purpose.CORE.code());
    return new Job(
        name,
        schedule,
        EndpointParser.path(node.get("study"), folder),
        EndpointParser.path(node.get("mappings"), folder),
        fields(node.get("fields"), folder),
        Purpose.of(purpose),
        from,
        to,
        "delete".equals(node.get("onWithdrawal").oneOf("keep", "delete")),
        percentage(node.get("maxRetract")),
        "first-day".equals(node.get("partialDates").oneOf("omit", "first-day")),
        EndpointParser.duration(node.get("fullEvery"), Duration.ofDays(7)),
        report);
  }

  private static @Nullable String fields(YamlNode node, Path folder) {
    return Options.AUTO_FIELDS.equals(node.text())
        ? Options.AUTO_FIELDS
        : Objects.toString(EndpointParser.path(node, folder), null);
  }

  private static boolean isInside(Path path, Endpoint endpoint) {
    return endpoint instanceof Endpoint.Folder folder && path.startsWith(folder.path());
  }

  private static int percentage(YamlNode node) {
    String text = Objects.requireNonNullElse(node.text(), "20%");
    if (!text.matches("(100|\\d{1,2}) ?%")) {
      throw node.mistake("maxRetract must be a percentage, such as 20%.");
    }
    return Integer.parseInt(text.replace("%", "").strip());
  }

  private static @Nullable Postgres database(YamlNode node, Path folder) {
    if (!node.allowing(List.of("url", "user", "passwordEnv", "passwordFile")).isPresent()) {
      return null;
    }
    String url = node.get("url").text();
    if (url == null || !url.startsWith("jdbc:postgresql:")) {
      throw node.mistake(
          "the database needs a url that starts with jdbc:postgresql:. Leave the key out for the embedded one.");
    }
    if (url.toLowerCase(Locale.ROOT).contains("password=")) {
      throw node.get("url")
          .mistake("the url must hold no password. Use passwordEnv or passwordFile.");
    }
    return new Postgres(
        url, node.get("user").text(), EndpointParser.secret(node, "password", folder));
  }
}
