package org.dm1bridge.app.sample;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Draws one subject: repeat length, the onset and severity that go with it, and a year of
 * follow-up.
 */
final class DiseaseCourse {
  private static final double YEAR = 365.25;
  private static final int SITES = 3;

  /** The rare courses come by the subject's number, so that any run of this many has each. */
  private static final int CYCLE = 20;

  /** One subject in this many enrols some days before the baseline visit. */
  private static final int ENROLS_EARLY = 3;

  private static final int CARED_FOR = 2;
  private static final int DIES = 4;
  private static final int WITHDRAWS = 7;
  private static final int NARROWS_CONSENT = 11;

  private record AttendedVisit(String visit, LocalDate date) {}

  private final SampleModel model;
  private final Random random;
  private final Map<String, String> subject = new HashMap<>();
  private final List<Occasion> occasions = new ArrayList<>();
  private final List<AttendedVisit> attended = new ArrayList<>();
  private final LocalDate enrolled;
  private final LocalDate baseline;
  private final LocalDate diagnosed;
  private final LocalDate leaves;
  private final double severity;

  DiseaseCourse(SampleModel model, int number, Random random) {
    this.model = model;
    this.random = random;
    double fewest = model.figure("fewest-repeats");
    double most = model.figure("most-repeats");
    double repeats =
        clamp(
            model.figure("median-repeats") * StrictMath.exp(noise("repeat-spread")), fewest, most);
    double onsetAge =
        clamp(
            model.figure("onset-intercept")
                - model.figure("onset-slope") * StrictMath.log(repeats)
                + noise("onset-spread"),
            0,
            model.figure("oldest") - 5);
    double age =
        clamp(
            onsetAge + 3 + 25 * random.nextDouble(),
            model.figure("youngest") + 1 + 5 * random.nextDouble(),
            model.figure("oldest"));
    severity =
        clamp(
            model.figure("severity-from-repeats")
                    * StrictMath.log(repeats / fewest)
                    / StrictMath.log(most / fewest)
                + model.figure("severity-per-year") * (age - onsetAge)
                + noise("severity-spread"),
            0,
            1);
    int day = random.nextInt((int) model.figure("enrolment-days"));
    baseline = LocalDate.parse(model.text("first-enrolment")).plusDays(day);
    int wait = number % ENROLS_EARLY == 0 ? 1 + number % (int) model.figure("longest-wait") : 0;
    enrolled = baseline.minusDays(Math.min(wait, day));
    LocalDate born = baseline.minusDays((long) (age * YEAR));
    // A birth date is cut to its month, with every date that equals it. So that a round trip loses
    // nothing else, no other date falls in that month.
    LocalDate onset = born.plusDays((long) (Math.max(onsetAge, 0.2) * YEAR));
    diagnosed = between(onset, baseline.minusDays(30));
    int turn = number % CYCLE;
    leaves =
        turn == DIES || turn == WITHDRAWS
            ? baseline.plusDays(120L + random.nextInt(200))
            : LocalDate.MAX;

    subject.putAll(
        Map.of(
            "number",
            String.format(Locale.ROOT, "%05d", number),
            "site",
            Integer.toString(1 + random.nextInt(SITES)),
            "repeats",
            Long.toString(Math.round(repeats)),
            "born",
            born.toString(),
            "onset",
            onset.toString(),
            "diagnosed",
            diagnosed.toString(),
            "enrolled",
            enrolled.toString()));
    putIf(subject, "female", random.nextBoolean(), "y");
    putIf(subject, "congenital", onsetAge < 1, "y");
    putIf(subject, "maternal", onsetAge < 1 || random.nextBoolean(), "y");
    putIf(subject, "mild", severity < model.figure("moderate-from"), "y");
    putIf(subject, "severe", severity >= model.figure("severe-from"), "y");
    putIf(subject, "cared-for", subject.containsKey("severe") || turn == CARED_FOR, "y");
    putIf(subject, "shares", turn != NARROWS_CONSENT && random.nextInt(5) > 0, "y");
    putIf(subject, "died", turn == DIES, leaves);
    putIf(subject, "withdrawn", turn == WITHDRAWS, leaves);
    putIf(subject, "narrowed", turn == NARROWS_CONSENT, baseline.plusDays(100));
  }

  /** All that is recorded of the subject. */
  List<Occasion> occasions() {
    double[] levels =
        model.measures().stream()
            .mapToDouble(measure -> measure.level(severity, subject.containsKey("female"), random))
            .toArray();
    model.visits().forEach(visit -> visit(visit, levels));
    model.episodes().forEach(this::episode);
    AttendedVisit last = attended.get(attended.size() - 1);
    subject.put("last-seen", subject.getOrDefault("died", last.date().toString()));
    String finalVisit = model.visits().get(model.visits().size() - 1).get("visit");
    putIf(subject, "completed", last.visit().equals(finalVisit), "y");
    occasions.add(0, new Occasion("subject", subject));
    if (subject.containsKey("cared-for")) {
      occasions.add(new Occasion("caregiver", subject));
    }
    return occasions;
  }

  private void visit(TableRow plan, double[] levels) {
    Map<String, String> facts = facts(plan);
    String kind = plan.get("kind");
    LocalDate due = baseline.plusDays((long) SampleModel.number(plan, "day"));
    LocalDate date = due;
    int window = plan.get("window").isEmpty() ? 0 : (int) SampleModel.number(plan, "window");
    if (window > 0) {
      date =
          due.plusDays(
              happens("late-visits")
                  ? window + 1 + random.nextInt(window)
                  : random.nextInt(window + 1) - window / 2);
      facts.putAll(
          Map.of(
              "earliest",
              due.minusDays(window).toString(),
              "latest",
              due.plusDays(window).toString()));
    }
    if (!date.isBefore(leaves)) {
      return;
    }
    int days = kind.equals("diary") ? (int) model.figure("diary-days") : 1;
    boolean missed = window > 0 && happens("missed-visits");
    facts.putAll(Map.of("date", date.toString(), "end", date.plusDays(days - 1L).toString()));
    putIf(facts, "missed", missed, "y");
    occasions.add(new Occasion("visit", facts));
    for (int day = 0; day < days && !missed; day++) {
      Map<String, String> readings = readings(facts, kind, date.plusDays(day), levels);
      if (kind.equals("diary")) {
        putIf(readings, "amended", happens("amended-diaries"), date.plusDays(days));
        occasions.add(new Occasion("diary", readings));
      } else {
        attended.add(new AttendedVisit(plan.get("visit"), date));
        occasions.add(new Occasion("assessment", readings));
        occasions.add(new Occasion("laboratory", readings));
      }
    }
  }

  private Map<String, String> readings(
      Map<String, String> visit, String kind, LocalDate date, double[] levels) {
    Map<String, String> readings = new HashMap<>(visit);
    readings.put("date", date.toString());
    double years = ChronoUnit.DAYS.between(baseline, date) / YEAR;
    double missing = model.figure("missing-values");
    for (int i = 0; i < levels.length; i++) {
      SampleModel.Measure measure = model.measures().get(i);
      if (measure.visits().contains(kind) && random.nextDouble() >= missing) {
        readings.put(measure.name(), measure.reading(levels[i], years, random));
      }
    }
    return readings;
  }

  /** An episode begins between two visits, and is told of at the second. */
  private void episode(TableRow row) {
    Map<String, String> facts = facts(row);
    putIf(facts, row.get("flag"), !row.get("flag").isEmpty(), "y");
    long days = row.get("days").isEmpty() ? 0 : (long) SampleModel.number(row, "days");
    if (row.get("occasion").equals("fatal-event")) {
      if (subject.containsKey("died")) {
        facts.putAll(
            Map.of(
                "fatal",
                "y",
                "date",
                leaves.minusDays(days).toString(),
                "end",
                leaves.toString(),
                "seen",
                leaves.toString()));
        occasions.add(new Occasion("adverse-event", facts));
      }
      return;
    }
    if (random.nextDouble()
        >= SampleModel.number(row, "mild") * (1 - severity)
            + SampleModel.number(row, "severe") * severity) {
      return;
    }
    AttendedVisit seen =
        attended.get(attended.size() == 1 ? 0 : 1 + random.nextInt(attended.size() - 1));
    LocalDate date = between(baseline, seen.date().minusDays(days));
    facts.putAll(
        Map.of(
            "visit",
            seen.visit(),
            "seen",
            seen.date().toString(),
            "date",
            date.toString(),
            "earlier",
            between(diagnosed, enrolled).toString()));
    putIf(facts, "end", days > 0 && !date.plusDays(days).isAfter(seen.date()), date.plusDays(days));
    occasions.add(new Occasion(row.get("occasion"), facts));
  }

  private Map<String, String> facts(TableRow row) {
    Map<String, String> facts = new HashMap<>(subject);
    row.columns().keySet().stream()
        .filter(header -> !header.equals("mild") && !header.equals("severe"))
        .forEach(header -> putIf(facts, header, !row.get(header).isEmpty(), row.get(header)));
    return facts;
  }

  private static void putIf(Map<String, String> facts, String name, boolean holds, Object value) {
    if (holds) {
      facts.put(name, value.toString());
    }
  }

  private LocalDate between(LocalDate first, LocalDate last) {
    return first.plusDays(random.nextInt((int) Math.max(1, ChronoUnit.DAYS.between(first, last))));
  }

  private boolean happens(String share) {
    return random.nextDouble() < model.figure(share);
  }

  private double noise(String spread) {
    return model.figure(spread) * random.nextGaussian();
  }

  private static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }
}
