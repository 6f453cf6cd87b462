package org.dm1bridge.core.internal.privacy.search;

import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;

/** The tests that the column {@code check} of {@code fhir/contact-patterns.csv} can ask for. */
final class CheckDigits {
  private CheckDigits() {}

  /**
   * Compiles tests with semicolons between them, all of which a number must pass.
   *
   * @throws IllegalArgumentException if one is not a known test
   */
  static Predicate<String> parse(String tests) {
    Predicate<String> all = number -> true;
    for (String test : StringUtils.split(tests, ';')) {
      all = all.and(parseOne(StringUtils.split(test, " :")));
    }
    return all;
  }

  private static Predicate<String> parseOne(String[] words) {
    String name = words.length == 0 ? "" : words[0];
    if (name.equals("luhn")) {
      return number -> luhn(StringUtils.right(StringUtils.getDigits(number), 10));
    } else if (name.equals("iso7064")) {
      return number -> iso7064(StringUtils.getDigits(number));
    } else if (words.length < 2) {
      throw new IllegalArgumentException(name);
    }
    return switch (name) {
      case "sum", "sum-or-zero" -> {
        int modulus = positive(words[1]);
        int[] weights = Arrays.stream(words).skip(2).mapToInt(Integer::parseInt).toArray();
        yield number -> sum(StringUtils.getDigits(number), weights, modulus, !name.equals("sum"));
      }
      case "key" -> {
        int modulus = positive(words[1]);
        yield number -> {
          String digits = StringUtils.getDigits(number);
          String body = StringUtils.left(digits, digits.length() - 2);
          return modulus - remainder(body, modulus) == remainder(StringUtils.right(digits, 2), 100);
        };
      }
      case "letter" ->
          number ->
              words[1].charAt(remainder(StringUtils.getDigits(number), words[1].length()))
                  == number.charAt(number.length() - 1);
      case "digits" -> {
        int fewest = positive(StringUtils.substringBefore(words[1], "-"));
        int most = positive(StringUtils.substringAfter(words[1], "-"));
        yield number -> {
          int count = StringUtils.getDigits(number).length();
          return count >= fewest && count <= most;
        };
      }
      default -> throw new IllegalArgumentException(name);
    };
  }

  private static int positive(String word) {
    int number = Integer.parseInt(word);
    if (number < 1) {
      throw new IllegalArgumentException(word);
    }
    return number;
  }

  private static int remainder(String digits, int modulus) {
    return digits.chars().reduce(0, (rest, digit) -> (rest * 10 + digit - '0') % modulus);
  }

  /** With {@code orZero}, a check digit that would be 10 is written as 0. */
  private static boolean sum(String digits, int[] weights, int modulus, boolean orZero) {
    if (digits.length() != weights.length) {
      return false;
    }
    int sum = 0;
    char check = '0';
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * (digits.charAt(i) - '0');
      check = weights[i] == 0 ? check : digits.charAt(i);
    }
    int rest = Math.floorMod(sum, modulus);
    return sum != 0 && (rest == 0 || (orZero && rest == 1 && check == '0'));
  }

  private static boolean luhn(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int digit = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
      sum += digit / 10 + digit % 10;
    }
    return sum != 0 && sum % 10 == 0;
  }

  /** ISO 7064, MOD 11,10. */
  private static boolean iso7064(String digits) {
    int check = 5;
    for (int i = 0; i < digits.length(); i++) {
      check = ((check == 0 ? 10 : check) * 2 % 11 + digits.charAt(i) - '0') % 10;
    }
    return check == 1;
  }

  /** Whether digits have the form of a SNOMED CT concept: its partition and Verhoeff's check. */
  static boolean isSnomedConcept(String digits) {
    int length = digits.length();
    if (length < 6
        || !StringUtils.isNumeric(digits)
        || digits.charAt(0) == '0'
        || digits.charAt(length - 2) != '0'
        || digits.charAt(length - 3) > '1') {
      return false;
    }
    int check = 0;
    for (int i = 0; i < length; i++) {
      int digit = digits.charAt(length - 1 - i) - '0';
      for (int turn = 0; turn < i % 8; turn++) {
        digit = "1576283094".charAt(digit) - '0';
      }
      // The product in the dihedral group of order 10.
      int rotation = Math.floorMod(check < 5 ? check + digit : check - digit, 5);
      check = rotation + ((check < 5) == (digit < 5) ? 0 : 5);
    }
    return check == 0;
  }
}
