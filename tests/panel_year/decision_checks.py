"""The table and the decisions are the reference's, and are the same wherever they are shown."""

import html
import re

import numpy as np

from mcda_core.files.csv_writer import results_csv
from mcda_core.files.workbook import results_workbook
from tests.panel_year import outputs, reference
from tests.panel_year.machine import Machine


class DecisionChecks(Machine):
    def check_the_table(self):
        applicants, problem = self.panel.applicants, self.problem
        assert problem.names == tuple(each.name for each in applicants)
        amounts = [np.nan if each.amount is None else float(each.amount) for each in applicants]
        np.testing.assert_array_equal(problem.numbers(self.name_of("amount")), amounts)
        votes = [
            {
                each.participant: each.credibilities[row].argmax()
                for each in problem.ballots
                if each.credibilities[row].any()
            }
            for row in range(len(problem))
        ]
        assert votes == [each.votes for each in applicants]
        ends = {0: "", 1: " or better", -1: " or worse"}
        assert problem.given() == [
            "" if each.given is None else problem.classes[each.given] + ends[each.open_end] for each in applicants
        ]
        assert [results_csv(each.project.results) for each in self.project.rounds] == self.panel.closed

    def check_the_decisions(self):
        decisions, results = self.project.decisions, self.project.results
        expected = reference.decide(self.panel, results.assigned.tolist(), results.values.tolist())
        assert decisions.decided.tolist() == expected
        for use in (each for each in decisions.limits if each.limit.of == "sum"):
            inside = [row for row in self.panel.current if expected[row] >= use.limit.on]
            assert use.used == reference.spent(self.panel, inside)
            chosen = [self.panel.applicants[row] for row in inside if self.panel.applicants[row].override is None]
            assert not chosen or (use.used <= use.room and all(each.amount is not None for each in chosen))
            assert all("its amount is unknown" in decisions.reasons[row] for row in use.unknown)
        return [expected[row] for row in self.panel.current]

    def check_the_outputs(self, expected):
        project, problem = self.project, self.problem.of_this_round
        page = outputs.on_the_page(project.decisions.of_this_round)
        assert [entry[:2] for entry in page] == sorted(
            zip(problem.names, (problem.classes[at] for at in expected), strict=True)
        )
        workbook = results_workbook(project)
        report = outputs.report_without_charts(project)
        assert outputs.in_rows(outputs.rows_of_csv(results_csv(project.results))) == page
        assert outputs.in_rows(outputs.rows_of_workbook(workbook)) == page
        assert outputs.in_the_report(report, problem) == page
        assert all(use.summary(problem) in html.unescape(report) for use in project.decisions.of_this_round.limits)
        assert all(str(each) in html.unescape(report) for each in project.settings.statements)
        self.check_the_signed_page(report, workbook, expected)
        data = outputs.rows_of_workbook(workbook, "Data")
        heading = next(each for each in data[0] if "amount" in each.lower())
        total = sum(row[heading] for row in data if not isinstance(row[heading], str))
        assert total == reference.spent(self.panel, range(len(self.problem)))

    def check_the_signed_page(self, report, workbook, expected):
        problem, fingerprint = self.problem.of_this_round, self.project.decisions.fingerprint
        lowest = min([len(problem.classes) - 1, *(limit.on for limit in problem.limits)])
        resolution = report.split('<section id="assignments">')[0]
        named = map(html.unescape, re.findall(r'<td class="name">(.*?)</td>', resolution, re.DOTALL))
        assert sorted(named) == sorted(name for name, at in zip(problem.labels, expected, strict=True) if at >= lowest)
        assert fingerprint in resolution
        assert fingerprint in str(outputs.rows_of_workbook(workbook, "Summary"))
