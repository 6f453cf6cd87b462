package org.dm1bridge.app;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaConstructorCall;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import java.math.BigDecimal;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.Severity;

/** The boundaries that docs/architecture.md describes. */
enum ArchitectureRule {
  NO_OTHER_MODULES_INTERNALS,
  NO_PACKAGE_CYCLES,
  ADAPTERS_USE_ONLY_THE_SPI,
  NOTHING_USES_THE_MODULES_ABOVE_IT,
  NO_INTERNAL_TYPE_IN_A_PUBLIC_SIGNATURE,
  ONLY_THE_SERVICE_AND_SYNC_KNOW_SPRING,
  ONLY_THE_ENGINE_MAKES_THE_GATE,
  EVERY_REFUSAL_HAS_A_CODE,
  NO_HAS_BEFORE_GET_OF_A_PRIMITIVE,
  NO_UNSAFE,
  LIBRARIES_SET_NO_SYSTEM_PROPERTY;

  /** The released value types, which every package may use. */
  private static final DescribedPredicate<JavaClass> VALUE_TYPES =
      belongToAnyOf(
          BridgeException.class, Fate.class, Progress.class, Purpose.class, Severity.class);

  /** From the bottom up. The adapters stand side by side. */
  private static final List<Set<String>> LAYERS =
      List.of(Set.of("core"), Set.of("redcap", "cdisc"), Set.of("sync"), Set.of("app"));

  ArchRule rule() {
    return switch (this) {
      case NO_OTHER_MODULES_INTERNALS ->
          classes()
              .should(
                  have(
                      "no use of another module's internals",
                      type ->
                          used(type)
                              .filter(
                                  other ->
                                      isInternal(other)
                                          && !moduleOf(other).equals(moduleOf(type)))));
      case NO_PACKAGE_CYCLES ->
          slices()
              .matching("org.dm1bridge.(**)")
              .should()
              .beFreeOfCycles()
              .ignoreDependency(alwaysTrue(), VALUE_TYPES);
      case ADAPTERS_USE_ONLY_THE_SPI ->
          noClasses()
              .that()
              .resideInAnyPackage("org.dm1bridge.redcap..", "org.dm1bridge.cdisc..")
              .should()
              .dependOnClassesThat(
                  resideInAPackage("org.dm1bridge.core..")
                      .and(
                          not(
                              resideInAnyPackage(
                                  "org.dm1bridge.core.spi..", "org.dm1bridge.core.tabular..")))
                      .and(not(VALUE_TYPES)));
      case NOTHING_USES_THE_MODULES_ABOVE_IT ->
          classes()
              .should(
                  have(
                      "no use of a module above or beside their own",
                      type ->
                          used(type)
                              .filter(
                                  other ->
                                      !moduleOf(other).equals(moduleOf(type))
                                          && layerOf(other) >= layerOf(type))));
      case NO_INTERNAL_TYPE_IN_A_PUBLIC_SIGNATURE ->
          classes()
              .that()
              .arePublic()
              .and()
              .resideOutsideOfPackage("..internal..")
              .should(
                  have(
                      "no internal type in a public signature",
                      type -> exposedBy(type).filter(ArchitectureRule::isInternal)));
      case ONLY_THE_SERVICE_AND_SYNC_KNOW_SPRING ->
          noClasses()
              .that()
              .resideOutsideOfPackages("org.dm1bridge.app.service..", "org.dm1bridge.sync..")
              .should()
              .dependOnClassesThat()
              .resideInAPackage("org.springframework..");
      case ONLY_THE_ENGINE_MAKES_THE_GATE ->
          // A submitted bundle is part of a record, and is refused where a conversion would be
          // mended.
          noClasses()
              .that()
              .haveNameNotMatching(
                  "org\\.dm1bridge\\.core\\.engine\\.(ExportGate|fhir\\.Submission)")
              .should()
              .callConstructorWhere(
                  describe(
                      "the gate or the de-identifier",
                      call ->
                          Set.of("ConsentGate", "Deidentifier")
                              .contains(call.getTargetOwner().getSimpleName())));
      case EVERY_REFUSAL_HAS_A_CODE ->
          noClasses()
              .should()
              .callConstructorWhere(describe("a refusal has no code", ArchitectureRule::lacksCode));
      case NO_HAS_BEFORE_GET_OF_A_PRIMITIVE ->
          noClasses()
              .should()
              .callMethodWhere(
                  describe(
                      "a FHIR primitive may have extensions and no value, so that hasX() is true and getX() null",
                      ArchitectureRule::trustsHas));
      case NO_UNSAFE -> noClasses().should().dependOnClassesThat().resideInAPackage("sun..");
      case LIBRARIES_SET_NO_SYSTEM_PROPERTY ->
          noClasses()
              .that()
              .resideOutsideOfPackage("org.dm1bridge.app..")
              .should()
              .callMethodWhere(
                  describe(
                      "a system property may be set",
                      call ->
                          call.getTargetOwner().isEquivalentTo(System.class)
                              && call.getName()
                                  .matches("setProperty|clearProperty|[gs]etProperties")));
    };
  }

  private static ArchCondition<JavaClass> have(
      String what, Function<JavaClass, Stream<JavaClass>> offenders) {
    return new ArchCondition<>("have " + what) {
      @Override
      public void check(JavaClass type, ConditionEvents events) {
        offenders
            .apply(type)
            .distinct()
            .forEach(
                other ->
                    events.add(
                        SimpleConditionEvent.violated(
                            type, type.getName() + " names " + other.getName())));
      }
    };
  }

  private static Stream<JavaClass> used(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
        .filter(other -> other.getName().startsWith("org.dm1bridge."));
  }

  private static Stream<JavaClass> exposedBy(JavaClass type) {
    return Stream.concat(
        Stream.concat(type.getRawSuperclass().stream(), type.getRawInterfaces().stream()),
        type.getMembers().stream()
            .filter(ArchitectureRule::isVisible)
            .flatMap(member -> member.getAllInvolvedRawTypes().stream()));
  }

  private static boolean isVisible(JavaMember member) {
    return member.getModifiers().contains(JavaModifier.PUBLIC)
        || member.getModifiers().contains(JavaModifier.PROTECTED);
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().startsWith("org.dm1bridge.") && type.getName().contains(".internal.");
  }

  /** H2's trigger belongs to sync, and keeps the name under which users' databases know it. */
  private static String moduleOf(JavaClass type) {
    return type.getName().startsWith("org.dm1bridge.app.sync.")
        ? "sync"
        : type.getName().split("\\.", -1)[2];
  }

  private static int layerOf(JavaClass type) {
    return LAYERS.indexOf(
        LAYERS.stream()
            .filter(layer -> layer.contains(moduleOf(type)))
            .findFirst()
            .orElseThrow(
                () -> new AssertionError("Give the module of " + type.getName() + " a layer")));
  }

  /**
   * Whether a getter unboxes a primitive's value, or gives it to code that has also asked hasX().
   */
  private static boolean trustsHas(JavaMethodCall call) {
    JavaClass owner = call.getTargetOwner();
    if (!owner.getPackageName().equals("org.hl7.fhir.r4.model")
        || owner.getName().endsWith("Type")
        || owner.getSimpleName().equals("Enumeration")
        || !call.getName().startsWith("get")) {
      return false;
    }
    JavaClass result = call.getTarget().getRawReturnType();
    String has = "has" + call.getName().substring("get".length());
    return result.isPrimitive()
        || (Stream.of(String.class, Date.class, BigDecimal.class).anyMatch(result::isEquivalentTo)
            && call.getOrigin().getMethodCallsFromSelf().stream()
                .anyMatch(
                    other -> other.getName().equals(has) && other.getTargetOwner().equals(owner)));
  }

  private static boolean lacksCode(JavaConstructorCall call) {
    return call.getTargetOwner().isEquivalentTo(BridgeException.class)
        && call.getTarget().getRawParameterTypes().stream()
                .filter(type -> type.isEquivalentTo(String.class))
                .count()
            < 2;
  }
}
