package org.costate.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar") && !location.contains("-test/"))
            .importPackages("org.costate");

    @Test
    void onlyTheSparkJobKnowsSparkAndHadoop() {
        DescribedPredicate<JavaClass> mathematics = DescribedPredicate.describe(
                "are outside spark-job",
                type -> !type.getSource().orElseThrow().getUri().toString().contains("spark-job"));
        noClasses()
                .that(mathematics)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
                .check(PRODUCT);
    }

    @Test
    void packagesDependOnEachOtherInOneDirection() {
        slices().matching("org.costate.(**)").should().beFreeOfCycles().check(PRODUCT);
    }
}
