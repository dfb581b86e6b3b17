"""Setting a reading right on the page, without editing the file."""

from playwright.sync_api import expect

from tests.browser.steps import choose, click, click_box_of, enter, figure, line, open_tab, press, redrawing, upload
from tests.helpers import A, B, C, D, text, xlsx

E = "Pica pica"


def use_sheet(page, use):
    press(page, "Use of this sheet")
    page.get_by_role("menuitem", name=use).click()


def test_answer_a_question_leave_out_a_bad_cell_and_pool_three_sheets(visit):
    def visits(*rows):
        return [["Date", "Species", "Count"], *rows]

    book = xlsx(
        Wood=visits(["02/03/2025", A, 5], ["02/03/2025", B, 1], ["01/04/2025", A, 2], ["01/04/2025", C, 1]),
        Fen=visits(["03/03/2025", B, 3], ["03/03/2025", E, "l2"], ["02/04/2025", A, 1], ["02/04/2025", B, 2]),
        Heath=visits(["04/03/2025", D, 1], ["04/03/2025", A, 3], ["03/04/2025", C, 2], ["03/04/2025", A, 1]),
    )
    page = visit()
    upload(page, book)
    click(page.get_by_text("Correct cells one by one"))
    expect(page.locator(".st-key-doubts")).to_contain_text(f"Fen!C3 {E}: “l2”")
    press(page, "Leave out")
    press(page, "Day first")
    expect(line(page)).to_contain_text("22 sightings of 4 species")
    expect(line(page)).to_contain_text(f"“Wood”, “Fen” and “Heath”. Commonest: {A} (12), {B} (6), {C} (3).")
    expect(page.locator("[class*=st-key-question-]")).to_have_count(0)
    expect(figure(page, "observed")).to_have_text("4")

    click(line(page))
    choose(page, "Sheet", "Heath (counted)")
    use_sheet(page, "Leave it out")
    expect(line(page)).to_contain_text("15 sightings of 3 species")
    use_sheet(page, "Count it too")
    expect(line(page)).to_contain_text("22 sightings of 4 species")
    click(line(page))
    open_tab(page, "Compare")
    choose(page, "Group by", "sheet")
    expect(page.locator(".st-key-chart-equal-coverage .ytick")).to_have_count(3)


def test_leave_out_rows_and_columns_far_into_a_sheet(visit):
    counts = [[(i * j) ** 2 % 7 for j in range(1, 91)] for i in range(1, 301)]
    names = [f"Taxon {i}" for i in range(299)] + ["<img src=x>"]
    rows = [
        ["Species", *(f"Plot {j}" for j in range(90))],
        *([name, *row] for name, row in zip(names, counts, strict=True)),
    ]
    page = visit()
    upload(page, text(rows))
    expect(line(page)).to_contain_text(f"{sum(map(sum, counts)):,} sightings")
    click(line(page))
    enter(page.get_by_placeholder("Go to"), "plot 85")
    expect(page.locator("td.found")).to_be_in_viewport()
    click_box_of(page, "column CI")
    counts = [row[:85] + row[86:] for row in counts]
    expect(line(page)).to_contain_text(f"{sum(map(sum, counts)):,} sightings")
    expect(page.locator("td.found")).to_be_in_viewport()

    enter(page.get_by_placeholder("Go to"), "290")
    expect(page.get_by_role("cell", name="<img src=x>")).to_have_count(1)
    click_box_of(page, "row 289")
    expect(page.locator("tr.out")).to_have_count(1)
    click_box_of(page, "row 292", modifiers=["Shift"])
    expect(line(page)).to_contain_text(f"{sum(map(sum, counts[:287] + counts[291:])):,} sightings")
    press(page, "Undo")
    expect(page.locator("tr.out")).to_have_count(1)
    press(page, "Earlier rows")
    expect(page.get_by_role("checkbox", name="Count row 150")).to_be_checked()


def test_correct_the_species_column_of_a_second_file(visit):
    first = [["Species", "Count"], [A, 5], [B, 2], [C, 1]]
    second = [["Species", "Checked as", "Count"], [A, A, 4], [B, D, 2], [C, E, 1]]
    page = visit()
    upload(page, text(first), text(second))
    expect(line(page)).to_contain_text("15 sightings of 3 species")
    click(line(page))
    choose(page, "Sheet", "survey1 (counted)")
    with redrawing(page):
        page.get_by_label("Role of column B").select_option("species")
    expect(line(page)).to_contain_text("15 sightings of 5 species")
    expect(page.get_by_label("Role of column A")).to_have_value("other")


def test_a_name_that_is_left_out_of_a_list_is_struck_through(visit):
    lists = [[A, B], [B, "Unknown", A], [C], [C, A, B, D], [D, A], [A, C, "Unknown"], [B, D, C], [B]]
    page = visit()
    upload(page, text([["Site", "Species"], *([f"S{i}", "; ".join(names)] for i, names in enumerate(lists))]))
    click(line(page))
    expect(page.locator(".sheet s")).to_have_text(["Unknown", "Unknown"])
    expect(page.locator(".sheet td.counted", has_text="Unknown").first).to_have_text(f"{B}; Unknown; {A}")
