package org.dm1bridge.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.dm1bridge.core.engine.ExportGate;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.internal.privacy.Deidentifier;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT = product();

  private static JavaClasses product() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    String tests =
        ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    return new ClassFileImporter()
        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
        .withImportOption(location -> !location.contains(tests))
        .importPackages(
            "org.dm1bridge.core",
            "org.dm1bridge.redcap",
            "org.dm1bridge.cdisc",
            "org.dm1bridge.app");
  }

  @Test
  void theAdaptersUseTheCoreAndNeverEachOther() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy("org.dm1bridge.core..")
        .layer("redcap")
        .definedBy("org.dm1bridge.redcap..")
        .layer("cdisc")
        .definedBy("org.dm1bridge.cdisc..")
        .layer("app")
        .definedBy("org.dm1bridge.app..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("redcap")
        .mayOnlyAccessLayers("core")
        .whereLayer("cdisc")
        .mayOnlyAccessLayers("core")
        .check(PRODUCT);
  }

  @Test
  void onlyTheServiceAndTheJobsKnowSpring() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.dm1bridge.app.service..", "org.dm1bridge.app.sync..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.springframework..")
        .check(PRODUCT);
  }

  @Test
  void theLibrariesArePublicInOnePackageOnly() {
    classes()
        .that()
        .arePublic()
        .and()
        .resideOutsideOfPackages("org.dm1bridge.app..", "..internal..")
        .should()
        .resideInAPackage("org.dm1bridge.core")
        .check(PRODUCT);
  }

  @Test
  void onlyAdmissionAndSubmissionsMakeTheGateAndTheDeidentifier() {
    // A submitted bundle is part of a record, and is refused where a conversion would be mended.
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName(ExportGate.class.getName())
        .and()
        .doNotHaveSimpleName("Submission")
        .should()
        .callConstructorWhere(
            DescribedPredicate.describe(
                "the gate or the de-identifier",
                call ->
                    call.getTargetOwner().isEquivalentTo(ConsentGate.class)
                        || call.getTargetOwner().isEquivalentTo(Deidentifier.class)))
        .check(PRODUCT);
  }
}
