Option Explicit

Private WithEvents host As Application
Private described As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        LgdBind book
    Next book
    DescribeOnce
End Sub

' A file in Protected View is not yet a workbook; this event comes with Enable Editing.
Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    LgdBind Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

' MacroOptions fails while no workbook is visible, so it is tried until it succeeds.
Private Sub DescribeOnce()
    If described Then Exit Sub
    On Error GoTo later
    If Application.ActiveWorkbook Is Nothing Then Exit Sub
    LgdDescribeAll
    described = True
later:
    ThisWorkbook.Saved = True
End Sub
