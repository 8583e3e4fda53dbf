"""From a list of addresses and a map file to a plan on roads, with the real OSRM."""

import csv
import re

import pytest
from playwright.sync_api import expect
from pydantic import TypeAdapter

from tests.support.pages import ONE_DEPOT_LIST
from tests.support.roads import real_programs
from tests.support.server import running_server
from tests.support.town_map import HOUSES, OsmFile, write_map
from tests.ui.upload.test_upload import box, upload
from vrpcore.display.map.svg import svg_map
from vrpcore.model import InputError, Plan
from vrpcore.travel.roads import local, programs
from vrpcore.ui.server import map_builds, maps
from vrpcore.ui.state.workspace import Workspace
from vrpcore.whatif.runs import Run

SURE = list(HOUSES)[5::20]
TWO_TOWNS, MISSPELT, UNKNOWN, NO_SUCH_NUMBER = DOUBTFUL = (
    *("Mill Road 3", "Xyzzy", "The old barn", "Meadow Lane 99, Brook"),
)
DEPOT = "Harbour Way 1, 1000 Ashby"


def listing(*addresses):
    rows = "".join(f'*Shop* {n},"{address}",5\n' for n, address in enumerate(addresses, 1))
    return f"Name,Address,Weight\n{rows}".encode()


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("maps") / "town.osm.pbf")


@pytest.fixture(autouse=True)
def own_graphs(town, monkeypatch):
    real_programs()
    monkeypatch.setattr(local, "user_cache_path", lambda _: town.parent / "cache")
    monkeypatch.setattr(map_builds, "_builds", {})


def settled(test):
    """Each piece of work may start the next."""
    while True:
        work = [*test.session_state["jobs"].values(), *map_builds._builds.values()]
        assert all(each.done.wait(120) for each in work)
        assert not test.run().exception
        if not test.get("progress"):
            return test


def day_of(test):
    return test.session_state["visitor"].day


def points(test):
    return [(customer.lat, customer.lon) for customer in day_of(test).scenario.customers]


def press(test, label):
    return settled(next(b for b in test.button if label in b.label.replace("\\", "")).click().run())


def retype(test, text):
    field = next(field for field in test.text_input if field.label == "Retype the address")
    return settled(field.set_value(text).run())


def give_map(test, content, name="town.osm.pbf"):
    field = next(field for field in test.file_uploader if field.label == "Map file")
    return settled(field.set_value((name, content, "application/octet-stream")).run())


@pytest.mark.browser
def test_from_addresses_to_sheets_and_the_next_day_in_four_clicks(visit, town, tmp_path):
    with running_server(tmp_path) as server:
        tab = visit(f"{server.url}/plan", paint_maps=False)
        plan_the_first_day(tab, town)
        monday = tab.figures()
        assert printed_sheets(tab) == (2, 8)

    with running_server(tmp_path) as server:
        tab = visit(server.url, paint_maps=False)
        tab.button("monday").click()
        expect(tab.page.get_by_text(re.compile("8 customers.*Solved in"))).to_be_visible()
        tab.settle()
        assert tab.figures() == monday
        with tab.page.expect_file_chooser() as chooser:
            tab.page.locator(".st-key-upload [data-testid=stFileUploaderDropzone] button").click()
        content = listing(*SURE, TWO_TOWNS, UNKNOWN)
        chooser.value.set_files({"name": "tuesday.csv", "mimeType": "text/csv", "buffer": content})
        expect(tab.page.get_by_text(re.compile("6 customers.*those of the roads"))).to_be_visible()
        expect(tab.page.get_by_text(re.compile("Kept from “monday”: the depot"))).to_be_visible()
        tab.button("Solve").click()
        expect(tab.page.get_by_text(re.compile("6 customers.*Solved in"))).to_be_visible()
        assert printed_sheets(tab) == (2, 6)
        assert "Traceback" not in server.log.read_text()


def printed_sheets(tab):
    """How many pages they take, and how many shops are on them."""
    tab.settle()
    with tab.page.expect_download() as download:
        tab.button("Driver sheets").click()
    sheets = tab.context.new_page()
    sheets.set_content(download.value.path().read_text("utf-8"))
    text = sheets.inner_text("body")
    return len(re.findall(rb"/Type /Page\b", sheets.pdf())), len(
        set(re.findall(r"Shop\* \d", text))
    )


def plan_the_first_day(tab, town):
    page = tab.page
    tab.upload("monday.csv", listing(*SURE, *DOUBTFUL))
    expect(page.get_by_role("link", name="download.geofabrik.de")).to_be_visible()
    page.locator(".st-key-address-lookup input[type=file]").set_input_files(town)
    expect(page.get_by_text(f"Row 6: {TWO_TOWNS}")).to_be_visible()
    tab.settle()
    table = page.get_by_test_id("stDataFrame").first
    table.click(position={"x": 16, "y": 4 * 35 + 15})
    expect(page.get_by_text(f"Row 9: {NO_SUCH_NUMBER}")).to_be_visible()
    tab.press("Skip to the next")
    page.get_by_role("button", name=re.compile("Mill Road 3, 2000 Brook")).click()

    expect(page.get_by_text(f"Row 7: {MISSPELT}")).to_be_visible()
    tab.settle()
    page.get_by_label("Retype the address").fill("Station Road 2, Brook")
    page.keyboard.press("Enter")

    expect(page.get_by_text(f"Row 8: {UNKNOWN}")).to_be_visible()
    tab.settle()
    page.get_by_role("img", name="Street map").click()
    page.get_by_role("button", name="Place it here").click()
    expect(page.get_by_text(f"Row 9: {NO_SUCH_NUMBER}")).to_be_visible()
    tab.settle()

    page.get_by_label("Where is the depot?").fill(DEPOT)
    page.keyboard.press("Enter")
    expect(page.get_by_text("8 of 9 addresses at the house")).to_be_visible()
    tab.settle()
    with page.expect_download() as download:
        tab.button("Download the list with coordinates").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    found = [(float(row["lat"]), float(row["lon"])) for row in rows]
    houses = *SURE, "Mill Road 3, 2000 Brook", "Station Road 2, 2000 Brook"
    assert found[:6] == [pytest.approx(HOUSES[house], abs=1e-6) for house in houses]
    # The map opened on the other stops, and was clicked in its middle.
    middle = [(min(axis) + max(axis)) / 2 for axis in zip(*found[:6], found[7], strict=True)]
    assert found[6] == pytest.approx(middle, abs=3e-4)
    assert [row["match"] for row in rows] == ["house"] * 7 + ["street"]

    tab.enter("Capacity", 20)
    tab.solve()
    expect(page.get_by_text(re.compile("8 customers.*those of the roads"))).to_be_visible()
    expect(page.get_by_text("© OpenStreetMap contributors").last).to_be_visible()
    expect(page.get_by_text("drawn straight")).to_have_count(0)


@pytest.mark.browser
def test_on_a_hosted_server_corrections_and_days_belong_to_their_browser(visit, town, tmp_path):
    with running_server(tmp_path, VRPCORE_MAPS=str(town), XDG_DATA_HOME=str(tmp_path)) as server:
        tab = visit(f"{server.url}/plan", paint_maps=False)
        tab.upload("monday.csv", listing(*SURE, TWO_TOWNS))
        tab.page.get_by_role("button", name=re.compile("Mill Road 3, 2000 Brook")).click()
        expect(tab.page.get_by_text("5 of 5 addresses at")).to_be_visible()
        tab.settle()
        assert not visit(server.url, paint_maps=False).button("monday").count()
        tab.page.goto(server.url)
        expect(tab.button("monday")).to_be_visible()
        tab.settle()
        tab.upload("tuesday.csv", listing(TWO_TOWNS, SURE[0]))
        expect(tab.page.get_by_text("2 of 2 addresses at")).to_be_visible()
    assert [file.name for file in (tmp_path / "data").iterdir()] == ["visitors-days.sqlite3"]


def test_hosted_visitors_share_no_correction_and_add_no_map(app, town, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAPS", str(town.parent))
    first = settled(upload(app("plan"), "a.csv", listing(SURE[0], TWO_TOWNS)))
    assert len(points(press(first, "2000 Brook"))) == 2
    second = settled(upload(app("plan"), "b.csv", listing(SURE[0], TWO_TOWNS)))
    assert len(points(second)) == 1
    assert not [field for field in second.file_uploader if field.label == "Map file"]
    assert "only its operator" in upload(second, "own.osm.pbf", town.read_bytes()).error[0].value


def test_a_hosted_server_without_maps_says_so(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_PRESET", "small")
    assert "has no map" in upload(app("plan"), "a.csv", listing(*SURE)).error[0].value


def test_a_map_and_a_correction_are_there_tomorrow(app, town):
    test = upload(app("plan"), "monday.csv", listing(SURE[0], "By the old oak"))
    assert "truncated" in give_map(test, town.read_bytes()[:-9]).error[0].value
    retype(give_map(test, town.read_bytes()), "Mill Road 99, Ashby")
    assert len(points(test)) == 1  # Only a street, which has to be picked.
    assert points(retype(test, "48.2, 11.41"))[1] == (48.2, 11.41)

    tomorrow = settled(upload(app("plan"), "tuesday.csv", listing("BY THE OLD OAK", *SURE)))
    assert points(tomorrow)[0] == (48.2, 11.41)
    assert day_of(tomorrow).scenario.travel.roads
    assert '"streets-2"' in tomorrow.get("deck_gl_json_chart")[0].proto.json


def test_a_map_of_another_region_is_replaced(app, town, tmp_path):
    elsewhere = OsmFile()
    elsewhere.way([(10, 10), (10, 10.01)], highway="residential", name="Far Road")
    test = upload(app("plan"), "a.csv", listing(*SURE))
    give_map(test, elsewhere.write(tmp_path / "far.osm.pbf").read_bytes(), "far.osm.pbf")
    assert "None of the addresses" in test.error[0].value
    assert points(give_map(test, town.read_bytes())) == [HOUSES[address] for address in SURE]


def test_other_columns_are_looked_up_anew(app, town, monkeypatch):
    monkeypatch.setenv("VRPCORE_MAPS", str(town))
    content = f'Name,Address,Site\nA,"{SURE[0]}","{SURE[1]}"\n'.encode()
    test = settled(upload(app("plan"), "a.csv", content))
    assert (box(test, "Address").value, box(test, "Latitude").value) == ("Address", "")
    assert points(settled(box(test, "Address").select("Site").run())) == [HOUSES[SURE[1]]]
    workspace, adapter = test.session_state["visitor"].workspace, TypeAdapter(Workspace)
    read_back = adapter.validate_json(adapter.dump_json(workspace)).day("upload")
    assert read_back.upload.reading.scenario == day_of(test).upload.reading.scenario


def test_a_list_with_coordinates_asks_for_a_map_once_roads_are_chosen(app, town):
    rows = "".join(f"{name},{lat},{lon}\n" for name, (lat, lon) in enumerate(map(HOUSES.get, SURE)))
    test = upload(app("plan"), "points.csv", f"Name,Lat,Lon\n{rows}".encode())
    give_map(box(test, "Distances").select("Roads").run(), town.read_bytes())
    by_van = day_of(test).scenario.travel.duration[1][2]
    settled(box(test, "Roads for").select("foot").run())
    assert day_of(test).scenario.travel.duration[1][2] > 3 * by_van
    test.session_state["visitor"].history.undo("upload")
    assert day_of(settled(test)).scenario.travel.duration[1][2] == by_van
    drawn = svg_map(Run(day_of(test).scenario, Plan()), {}, [town])
    assert drawn.count('<path d="M') >= 2 and "© OpenStreetMap" in drawn
    elsewhere = upload(test, "madrid.csv", ONE_DEPOT_LIST.encode())
    assert "streets-" not in elsewhere.get("deck_gl_json_chart")[0].proto.json


def test_without_osrm_the_list_is_planned_on_estimates(app, town, monkeypatch, tmp_path):
    monkeypatch.setattr(local, "find_programs", lambda: None)
    monkeypatch.setattr(programs, "_home", lambda: tmp_path / "osrm")
    monkeypatch.setattr(programs, "_installer", lambda: ["/no/such/installer"])
    monkeypatch.setenv("PATH", "")
    test = upload(app("plan"), "town.osm.pbf", town.read_bytes())
    settled(upload(test, "monday.csv", listing(*SURE)))
    assert "Roads need OSRM" in test.error[0].value and not test.button(key="solve").disabled
    assert len(points(test)) == len(SURE)
    assert any("© OpenStreetMap contributors" in caption.value for caption in test.caption)


def test_a_map_is_kept_only_in_its_folder(town, tmp_path, monkeypatch):
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))
    name = maps.keep("../../up/town.osm.pbf", town.read_bytes())
    assert maps.path_of(name).parent == tmp_path / "maps"
    with pytest.raises(InputError, match="no longer here"):
        maps.path_of(str(town))
