package org.dm1bridge.core.internal.profile.validation;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.profile.ProfilePackage;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.PrePopulatedValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirDefaultPolicyAdvisor;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.common.hapi.validation.validator.WorkerContextValidationSupportAdapter;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r5.elementmodel.Element;
import org.hl7.fhir.r5.elementmodel.Manager.FhirFormat;
import org.hl7.fhir.r5.model.StructureDefinition;
import org.hl7.fhir.r5.utils.validation.ValidatorSession;
import org.hl7.fhir.r5.utils.validation.constants.BestPracticeWarningLevel;
import org.hl7.fhir.r5.utils.validation.constants.IdStatus;
import org.hl7.fhir.r5.utils.xver.XVerExtensionManagerOld;
import org.hl7.fhir.utilities.validation.ValidationMessage;
import org.hl7.fhir.validation.ValidatorSettings;
import org.hl7.fhir.validation.instance.InstanceValidator;
import org.jspecify.annotations.Nullable;

/**
 * HL7's validator, offline, with the DM1 profiles. Thread-safe, and slow to make.
 *
 * <p>HAPI's wrapper builds a new engine for every call, which costs ten times what the check does.
 * This class keeps its engines, one for each thread at work.
 */
public final class ProfileValidator {
  /**
   * One thing that is wrong with a resource.
   *
   * @param location a FHIRPath
   * @param advice what kind of fault it is and how to mend it, the same for all like faults
   * @param detail the validator's own words, or "" where they could quote an identifier
   */
  public record Issue(
      Severity severity, String code, String location, String advice, String detail) {
    public String message() {
      return detail.isEmpty() ? advice : advice + " " + detail;
    }
  }

  /** A literal reference, and where it stands. */
  record Link(String location, String reference) {}

  record Outcome(List<Issue> issues, List<Link> links) {}

  private static final int ATTEMPTS = 3;
  private static final Pattern TYPE =
      Pattern.compile("\"resourceType\"\\s*:\\s*\"(\\w+)\"|<(?:\\w+:)?([A-Z]\\w+)");

  private final ThreadLocal<Map<String, Questionnaire>> runQuestionnaires =
      ThreadLocal.withInitial(Map::of);
  private final Queue<InstanceValidator> idle = new ConcurrentLinkedQueue<>();
  private final Map<String, MetadataResource> versions = new LinkedHashMap<>();
  private final Map<String, StructureDefinition> snapshots = new HashMap<>();
  private final WorkerContextValidationSupportAdapter context;
  private final AcceptedSpellings spellings;

  @SuppressWarnings("unchecked") // Any subclass of HAPI's chain inherits two unchecked overrides.
  ProfileValidator(ProfilePackage profiles, Terminology terminology) {
    FhirContext fhir = Fhir.context();
    PrePopulatedValidationSupport own = new PrePopulatedValidationSupport(fhir);
    for (MetadataResource resource : profiles.resources()) {
      own.addResource(resource.copy());
      versions.put(resource.getUrl(), resource);
      versions.put(resource.getUrl() + "|" + resource.getVersion(), resource);
    }
    spellings = new AcceptedSpellings(terminology.files());
    context =
        new WorkerContextValidationSupportAdapter(
            new ValidationSupportChain(
                new OfflineTerminology(versions, terminology.systems()),
                own,
                new DefaultProfileValidationSupport(fhir),
                new CommonCodeSystemsTerminologyService(fhir),
                new InMemoryTerminologyServerValidationSupport(fhir),
                new SnapshotGeneratingValidationSupport(fhir)) {
              /**
               * FHIR asks that one of a concept's codings is in the value set, where HAPI asks for
               * all.
               */
              @Override
              public boolean isCodeableConceptValidationSuccessfulIfNotAllCodingsAreValid() {
                return true;
              }

              @Override
              public <T extends IBaseResource> @Nullable T fetchResource(
                  @Nullable Class<T> type, String url) {
                // A run's questionnaires must not enter the chain's cache, which outlives the run.
                return type != null && type.equals(Questionnaire.class)
                    ? type.cast(runQuestionnaires.get().get(url))
                    : super.fetchResource(type, url);
              }
            });
    context.setLocale(Locale.ENGLISH);
    idle.add(newEngine());
  }

  /** The one validator of the package as it is shipped. The first call takes some ten seconds. */
  public static ProfileValidator builtIn() {
    return BuiltIn.VALIDATOR;
  }

  /**
   * Checks a resource or a Bundle, in JSON or XML. A resource that declares no DM1 profile is
   * checked against the one for its type. Whether references resolve is not checked.
   */
  public List<Issue> validate(String text) {
    Matcher root = TYPE.matcher(text);
    String type = root.find() ? Objects.requireNonNullElse(root.group(1), root.group(2)) : "";
    return check(text, type, Map.of()).issues();
  }

  /** As {@link #validate}, and checks responses against questionnaires, given by canonical URL. */
  Outcome check(String text, String type, Map<String, Questionnaire> questionnaires) {
    // The engine gives each pattern half a second by the clock, which a busy machine can miss.
    for (int attempt = 1; ; attempt++) {
      List<ValidationMessage> messages = new ArrayList<>();
      Outcome outcome = attempt(text, type, questionnaires, messages);
      if (attempt == ATTEMPTS || messages.stream().noneMatch(IssueTranslator::isTimeOut)) {
        return outcome;
      }
    }
  }

  private Outcome attempt(
      String text,
      String type,
      Map<String, Questionnaire> questionnaires,
      List<ValidationMessage> messages) {
    Set<Issue> issues = new LinkedHashSet<>();
    List<Link> links = new ArrayList<>();
    InstanceValidator engine = Objects.requireNonNullElseGet(idle.poll(), this::newEngine);
    runQuestionnaires.set(questionnaires);
    try {
      // Naming the profile spares a first pass against the base resource, which the profile
      // contains.
      String likely = likelyProfile(text, type);
      Element root =
          engine.validate(
              null,
              messages,
              new ByteArrayInputStream(spellings.respell(text, type, issues).getBytes(UTF_8)),
              text.stripLeading().startsWith("<") ? FhirFormat.XML : FhirFormat.JSON,
              definitions(likely));
      if (root != null) {
        checkProfile(root, root.fhirType(), likely, engine, messages, issues);
        collectLinks(root, root.fhirType(), links);
      }
      idle.add(engine);
    } catch (RuntimeException | StackOverflowError malformed) {
      issues.add(IssueTranslator.unreadable(type));
    } finally {
      runQuestionnaires.remove();
    }
    messages.stream()
        .map(message -> IssueTranslator.of(message, type))
        .filter(Objects::nonNull)
        .forEach(issues::add);
    return new Outcome(List.copyOf(issues), links);
  }

  private @Nullable String likelyProfile(String text, String type) {
    if (Profiles.claim(type) == null) {
      return null;
    }
    String url = Profiles.url(type);
    int start = text.indexOf(url + "|");
    String claimed =
        start < 0 ? url : text.substring(start, Math.max(start, text.indexOf('"', start)));
    return versions.containsKey(claimed) ? claimed : url;
  }

  private void checkProfile(
      Element resource,
      String path,
      @Nullable String checked,
      InstanceValidator engine,
      List<ValidationMessage> messages,
      Set<Issue> issues) {
    if (resource.fhirType().equals("Bundle")) {
      List<Element> entries = resource.getChildrenByName("entry");
      for (int i = 0; i < entries.size(); i++) {
        Element within = entries.get(i).getNamedChild("resource", false);
        if (within != null) {
          checkProfile(within, path + ".entry[" + i + "].resource", null, engine, messages, issues);
        }
      }
    }
    if (Profiles.claim(resource.fhirType()) == null) {
      return;
    }
    String url = Profiles.url(resource.fhirType());
    boolean declared = false;
    for (Element meta : resource.getChildrenByName("meta")) {
      for (Element claim : meta.getChildrenByName("profile")) {
        String canonical = Objects.requireNonNullElse(claim.primitiveValue(), "");
        if (canonical.equals(url) || canonical.startsWith(url + "|")) {
          MetadataResource version = versions.get(canonical);
          declared |= version != null;
          if (version == null || ProfilePackage.isRetired(version)) {
            issues.add(IssueTranslator.ofVersion(path, canonical, version != null));
          }
        }
      }
    }
    if (!declared && !url.equals(checked)) {
      List<ValidationMessage> more = new ArrayList<>();
      engine.validate(null, more, null, resource, definitions(url));
      String root = path.split("\\.", 2)[0];
      for (ValidationMessage message : more) {
        message.setLocation(String.valueOf(message.getLocation()).replaceFirst("^[A-Za-z]+", root));
      }
      messages.addAll(more);
    }
  }

  /** HAPI makes a profile's snapshot on first use, which two threads must not do at once. */
  private synchronized List<StructureDefinition> definitions(@Nullable String canonical) {
    List<StructureDefinition> found = new ArrayList<>(1);
    if (canonical != null) {
      found.add(
          snapshots.computeIfAbsent(
              canonical, url -> context.fetchResource(StructureDefinition.class, url)));
    }
    return found;
  }

  private static void collectLinks(Element element, String path, List<Link> links) {
    if (element.hasChildren()) {
      for (Element child : element.getChildren()) {
        if (child.getName().equals("reference")
            && child.hasValue()
            && element.fhirType().equals("Reference")) {
          links.add(new Link(path, child.getValue()));
        } else if (child.hasChildren()) {
          collectLinks(child, path + "." + child.getName(), links);
        }
      }
    }
  }

  private synchronized InstanceValidator newEngine() {
    InstanceValidator engine =
        new InstanceValidator(
            context,
            new FhirInstanceValidator.NullEvaluationContext(),
            new XVerExtensionManagerOld(context),
            new ValidatorSession(),
            new ValidatorSettings());
    engine.setAssumeValidRestReferences(true);
    engine.setBestPracticeWarningLevel(BestPracticeWarningLevel.Ignore);
    engine.setAnyExtensionsAllowed(true);
    engine.setErrorForUnknownProfiles(false);
    engine.setUnknownCodeSystemsCauseErrors(false);
    engine.setResourceIdRule(IdStatus.OPTIONAL);
    engine.setPolicyAdvisor(new FhirDefaultPolicyAdvisor());
    engine.setAllowExamples(true);
    engine.setAllowXsiLocation(true);
    return engine;
  }

  private static final class BuiltIn {
    static final ProfileValidator VALIDATOR =
        new ProfileValidator(ProfilePackage.builtIn(), new Terminology(new MappingFiles(null)));
  }
}
