package org.costate.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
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

    /** A loop that is renamed would be left to the quick compiler, and nothing else would tell. */
    @Test
    void theLaunchersCompilerDirectivesNameMethodsThatExist() throws IOException {
        List<String> methods = PRODUCT.stream()
                .flatMap(type -> type.getMethods().stream())
                .map(method -> method.getOwner().getName().replace('.', '/') + "." + method.getName())
                .toList();
        List<String> patterns = Pattern.compile("\"(org/costate/(?!shaded|kernel/Generated)[^\"]+|\\*\\w[^\"]+)\"")
                .matcher(Files.readString(Path.of("../bin/hotspot.json")))
                .results()
                .map(match -> match.group(1).replace(".", "\\.").replace("*", ".*"))
                .toList();
        assertThat(patterns)
                .isNotEmpty()
                .allMatch(pattern ->
                        methods.stream().anyMatch(Pattern.compile(pattern).asMatchPredicate()));
    }
}
