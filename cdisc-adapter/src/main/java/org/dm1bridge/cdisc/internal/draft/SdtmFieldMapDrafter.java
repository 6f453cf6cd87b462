package org.dm1bridge.cdisc.internal.draft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.TestNames;
import org.dm1bridge.core.spi.fieldmap.FieldMapDrafter;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;

/** Drafts a field map: what the dictionary declares, else what its wording suggests. */
public final class SdtmFieldMapDrafter implements FieldMapDrafter {

  @Override
  public List<FieldMapping> draft(List<FormField> fields, Terminology terminology) {
    MappingFiles files = terminology.files();
    Lexicon lexicon = Lexicon.of(files);
    ChoiceTerms terms = new ChoiceTerms(files, lexicon);
    UnitFinder units = new UnitFinder(files);
    CdashNames names = new CdashNames(files);
    List<List<Question>> forms = new QuestionReader(lexicon, terms, units, names).read(fields);
    List<Question> questions = forms.stream().flatMap(List::stream).toList();

    VariableRecogniser variables = new VariableRecogniser(files);
    TestRecogniser tests = new TestRecogniser(files, new TestNames(files, lexicon), units);
    CompanionRecogniser companions = new CompanionRecogniser(files, tests);
    Recogniser wording =
        firstOf(
            new SpecifyRecogniser(terms),
            tests,
            new PathogenRecogniser(files),
            companions,
            variables,
            new OntologyRecogniser(files),
            new OccurrenceRecogniser(names),
            new TermListRecogniser(lexicon, terms),
            new MentionRecogniser(companions));
    Frames frames = new Frames(files, lexicon);
    Recogniser named = new CdashNameRecogniser(names, wording);
    Recogniser all =
        firstOf(
            new AnnotationRecogniser(),
            new ScopeRecogniser(isAboutChildren(questions, variables)),
            new CodeRecogniser(terminology),
            question -> frames.check(question, named.recognise(question)));
    FixedValues fixed = new FixedValues(files);
    MappingWriter writer = new MappingWriter(terms, units, new UnitTable(files), fixed, frames);
    DuplicateReview duplicates = new DuplicateReview(writer);
    for (List<Question> form : forms) {
      recognise(form, all);
      if (duplicates.askForOwnWords(form)) {
        // The whole form again, so that dates and doses follow their new topics.
        recognise(form, all);
      }
    }
    forms.forEach(new FormReview(units)::review);
    forms.forEach(new ComparatorReview(terms, tests)::review);
    forms.forEach(new SpecimenDates(fixed)::review);
    questions.forEach(new AgeUnits(terms, units)::review);
    DemographicsReview.review(questions);
    forms.forEach(duplicates::review);

    Map<String, FieldMapping> rows = new HashMap<>();
    questions.forEach(question -> rows.put(question.field.name(), writer.rowOf(question)));
    return fields.stream()
        .map(field -> rows.getOrDefault(field.name(), FieldMapping.blank(field.name(), "")))
        .toList();
  }

  private static void recognise(List<Question> form, Recogniser recogniser) {
    form.forEach(question -> question.proposal = Proposal.NONE);
    for (Question question : form) {
      question.proposal = Objects.requireNonNullElse(recogniser.recognise(question), Proposal.NONE);
    }
  }

  private static Recogniser firstOf(Recogniser... recognisers) {
    return question -> {
      for (Recogniser recogniser : recognisers) {
        Proposal proposal = recogniser.recognise(question);
        if (proposal != null) {
          return proposal;
        }
      }
      return null;
    };
  }

  /** Whether "the child" is the subject: no adult's birth or age is asked. */
  private static boolean isAboutChildren(List<Question> questions, Recogniser variables) {
    return questions.stream()
        .filter(question -> question.label.has("birth") || question.label.has("age"))
        .filter(question -> !question.setting.has("child") && !question.name.has("child"))
        .filter(question -> !question.label.has("child"))
        .map(variables::recognise)
        .noneMatch(proposal -> proposal != null && (proposal.is("BRTHDTC") || proposal.is("AGE")));
  }
}
