package org.dm1bridge.redcap.internal.project;

/** The eighteen columns of a data dictionary, in their order. */
public enum FieldAttribute {
  NAME("field_name", "Variable / Field Name"),
  FORM("form_name", "Form Name"),
  SECTION("section_header", "Section Header"),
  TYPE("field_type", "Field Type"),
  LABEL("field_label", "Field Label"),
  CHOICES("select_choices_or_calculations", "Choices, Calculations, OR Slider Labels"),
  NOTE("field_note", "Field Note"),
  VALIDATION(
      "text_validation_type_or_show_slider_number", "Text Validation Type OR Show Slider Number"),
  MIN("text_validation_min", "Text Validation Min"),
  MAX("text_validation_max", "Text Validation Max"),
  IDENTIFIER("identifier", "Identifier?"),
  BRANCHING("branching_logic", "Branching Logic (Show field only if...)"),
  REQUIRED("required_field", "Required Field?"),
  ALIGNMENT("custom_alignment", "Custom Alignment"),
  NUMBER("question_number", "Question Number (surveys only)"),
  MATRIX("matrix_group_name", "Matrix Group Name"),
  RANKING("matrix_ranking", "Matrix Ranking?"),
  ANNOTATION("field_annotation", "Field Annotation");

  private final String apiName;
  private final String header;

  FieldAttribute(String apiName, String header) {
    this.apiName = apiName;
    this.header = header;
  }

  /** The key in the API's JSON. */
  public String apiName() {
    return apiName;
  }

  /** The header in a downloaded CSV. */
  public String header() {
    return header;
  }
}
