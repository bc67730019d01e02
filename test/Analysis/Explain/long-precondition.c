// A precondition that would fill the screen is cut to its short alternatives in
// the note, which then claims no more than "if". The report keeps all of it.

// RUN: rm -f %t && %clang -fplugin=%plugin -fsyntax-only -fplugin-arg-ant-report=%t %s 2>&1 | FileCheck %s
// RUN: FileCheck %s --check-prefix=REPORT < %t

// CHECK: note: it terminates if {{([a-z]+_remaining_budget <= 0 \|\| ){2}[a-z]+_remaining_budget <= 0$}}
// REPORT: "precondition":"{{.*}}price_of_the_fourth_item > 0{{.*}}","exact":true
void spend(int first_remaining_budget, int second_remaining_budget,
           int third_remaining_budget, int fourth_remaining_budget,
           int price_of_the_first_item, int price_of_the_second_item,
           int price_of_the_third_item, int price_of_the_fourth_item) {
  while (first_remaining_budget > 0 && second_remaining_budget > 0 &&
         third_remaining_budget > 0 && fourth_remaining_budget > 0) {
    first_remaining_budget -= price_of_the_first_item;
    second_remaining_budget -= price_of_the_second_item;
    third_remaining_budget -= price_of_the_third_item;
    fourth_remaining_budget -= price_of_the_fourth_item;
  }
}
