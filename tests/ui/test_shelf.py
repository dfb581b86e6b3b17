from survey_app.ui.session.reloading import Shelf


def keys_on(shelf):
    return "".join(key for key in "abcd" if shelf.get(key))


def test_what_was_used_longest_ago_makes_room():
    shelf = Shelf(most_bytes=100)
    for key in "abac":
        shelf.put(key, key.upper(), 40)
    assert (keys_on(shelf), shelf.get("a")) == ("ac", "A")


def test_the_number_of_items_is_bounded():
    shelf = Shelf(most_items=3)
    for key in "abcd":
        shelf.put(key, key, 0)
    assert keys_on(shelf) == "bcd"


def test_an_oversized_item_displaces_only_its_earlier_self():
    shelf = Shelf(most_bytes=100)
    for key, size in (("a", 50), ("b", 50), ("b", 101)):
        shelf.put(key, key, size)
    assert keys_on(shelf) == "a"
