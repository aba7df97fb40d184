Option Explicit
Option Private Module
' The calls that only Excel itself can answer, kept apart from the logic that uses them.

Public Function LgdCallerCountsFrom1904() As Boolean
    If TypeName(Application.Caller) = "Range" Then
        LgdCallerCountsFrom1904 = Application.Caller.Worksheet.Parent.Date1904
    End If
End Function

Public Function LgdLinks(ByVal book As Workbook) As Variant
    LgdLinks = book.LinkSources(xlExcelLinks)
End Function

Public Sub LgdRedirect(ByVal book As Workbook, ByVal link As String)
    If StrComp(link, ThisWorkbook.FullName, vbTextCompare) <> 0 Then
        book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    End If
End Sub

Public Sub LgdDescribe(ByVal functionName As String, ByVal summary As String, ByVal topic As String, ByRef helps As Variant)
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & functionName, Description:=summary, Category:=topic, ArgumentDescriptions:=helps
End Sub
